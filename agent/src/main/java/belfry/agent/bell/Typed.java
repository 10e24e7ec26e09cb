package belfry.agent.bell;

/**
 * Whether a place's tty shows that keys were just read there. The kernel records only the first
 * read in each period of eight seconds, so this is rough.
 */
public enum Typed {
  /** Nothing was just read there, or we cannot tell. */
  NO,
  /**
   * Something was read, but it may have been the key that started the command, or keys for a
   * neighbouring tab or pane.
   */
  PERHAPS,
  /** As {@link #PERHAPS}, and one of the terminal's windows is known to have the focus. */
  PERHAPS_IN_FOCUS,
  /** The command that rang has read keys in the last eight seconds. */
  LATELY
}
