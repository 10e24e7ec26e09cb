package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import com.google.errorprone.annotations.concurrent.GuardedBy;

/**
 * Says how long each hold lasts. Holds end evenly spaced, so that however large the crowd is, the
 * daemon hears from it at the same rate.
 */
final class HoldTimes {
  /** A thousand agents a second. */
  private static final long SPACING_NANOS = MILLISECONDS.toNanos(1);

  /** By then each sound that filled the speaker is old enough to give up its voice. */
  private static final long SHORTEST_NANOS = MILLISECONDS.toNanos(250);

  private static final long LONGEST_NANOS = MILLISECONDS.toNanos(AgentStream.MAX_HOLD_MILLIS);

  private final Clock clock;

  @GuardedBy("this")
  private long lastEnd;

  HoldTimes(Clock clock) {
    this.clock = clock;
    lastEnd = clock.nanos();
  }

  synchronized int nextMillis() {
    long now = clock.nanos();
    long length = Math.max(SHORTEST_NANOS, Math.min(LONGEST_NANOS, lastEnd + SPACING_NANOS - now));
    lastEnd = now + length;
    return (int) NANOSECONDS.toMillis(length);
  }
}
