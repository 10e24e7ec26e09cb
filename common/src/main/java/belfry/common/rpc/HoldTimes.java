package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;

/**
 * Says how long each hold lasts. Holds end evenly spaced, so that however large the crowd is, the
 * daemon hears from it at the same rate. The network thread owns this.
 */
final class HoldTimes {
  /** This lets a thousand agents a second come out of their holds. */
  private static final long SPACING_NANOS = MILLISECONDS.toNanos(1);

  /** After this time, each sound that filled the speaker is old enough to give up its voice. */
  private static final long SHORTEST_NANOS = MILLISECONDS.toNanos(250);

  private static final long LONGEST_NANOS = MILLISECONDS.toNanos(StreamLimits.MAX_HOLD_MILLIS);

  private final Clock clock;
  private long lastEnd;

  HoldTimes(Clock clock) {
    this.clock = clock;
    lastEnd = clock.nanos();
  }

  int nextMillis() {
    long now = clock.nanos();
    long length = Math.max(SHORTEST_NANOS, Math.min(LONGEST_NANOS, lastEnd + SPACING_NANOS - now));
    lastEnd = now + length;
    return (int) NANOSECONDS.toMillis(length);
  }
}
