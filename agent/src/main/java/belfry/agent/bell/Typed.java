package belfry.agent.bell;

/** Whether a place's tty shows that keys were read there just before its bell. */
public enum Typed {
  /** Nothing was read there, or we cannot tell. */
  NO,
  /** Something was read, but perhaps some seconds earlier, or for another pane or tty. */
  PERHAPS,
  /** The very tty that rang had just been read. */
  JUST_NOW
}
