package belfry.soundd.admit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.TokenBucket;

/** Limits how fast one source may ring, and knows whether it is in the midst of a flood. */
final class RingingPace {
  /** A flood lasts until a pause of this length, which is shorter than a deliberate repeat. */
  private static final long PAUSE_NANOS = MILLISECONDS.toNanos(235);

  /**
   * This many rings with no pause count as a run. xterm limits its own flood to five rings a
   * second, which the token bucket would never refuse.
   */
  private static final int RUN = 5;

  private final TokenBucket bucket;
  private long lastArrival;
  private long lastRang;
  private int ringsSincePause;
  private boolean flooding;

  RingingPace(int burst, int intervalMillis, long now) {
    bucket = new TokenBucket(burst, intervalMillis, now);
    lastArrival = now;
  }

  /** A run is counted by when its bells {@code rang}, since a delay on the way is no pause. */
  boolean admit(long now, long rang) {
    boolean admitted = bucket.take(now);
    flooding = !admitted || isFlooding(now);
    ringsSincePause = rang - lastRang < PAUSE_NANOS ? Math.min(ringsSincePause + 1, RUN) : 1;
    lastRang = rang;
    lastArrival = now;
    return admitted;
  }

  boolean isFlooding(long now) {
    return flooding && now - lastArrival < PAUSE_NANOS;
  }

  /** Whether it is flooding, or has rung many times with no pause. */
  boolean isRingingWithoutPause(long now) {
    return isFlooding(now) || (ringsSincePause == RUN && now - lastArrival < PAUSE_NANOS);
  }
}
