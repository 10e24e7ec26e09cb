package belfry.agent.speaker.link;

/**
 * A daemon's clock as its messages show it. It errs early, so a deadline on it is never too late.
 */
final class DaemonClock {
  /** Two clocks are taken to drift apart by no more than one part in this. */
  private static final int DRIFT = 1000;

  private boolean set;
  private long offset;
  private long sampledAt;

  /** A message that was delayed shows too early a time, so the best sample stands, less drift. */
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
