package belfry.agent.bell;

/**
 * What a place's tty tells of keys. The kernel notes only the first read in each eight seconds, so
 * this is coarse.
 */
public enum Typed {
  /** Nothing has just been read there, or it cannot be told. */
  NO,
  /** Perhaps only the key that started the command, or keys for a neighbouring tab or pane. */
  PERHAPS,
  /** The same, in a terminal that is known to have the focus in one of its windows. */
  PERHAPS_IN_FOCUS,
  /** The command that rang has read keys in the last eight seconds. */
  LATELY
}
