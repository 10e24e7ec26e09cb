package belfry.agent.speaker.link;

/**
 * Estimates a daemon's clock from the times in its messages. The estimate is never ahead of the
 * real clock, so a deadline that is converted with it is never too generous.
 */
final class DaemonClock {
  /** Two clocks are taken to drift apart by no more than one part in this. */
  private static final int DRIFT = 1000;

  private boolean set;
  private long offset;
  private long sampledAt;

  /**
   * A delayed message makes the daemon's clock look earlier than it is. So the sample with the
   * least delay is kept, minus the drift that may have happened since.
   */
  void sample(long daemonNanos, long now) {
    long seen = daemonNanos - now;
    offset = set ? Math.max(seen, offset - (now - sampledAt) / DRIFT) : seen;
    sampledAt = now;
    set = true;
  }

  long toDaemon(long localNanos) {
    return localNanos + offset;
  }
}
