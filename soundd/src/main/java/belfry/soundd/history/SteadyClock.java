package belfry.soundd.history;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;

/**
 * The wall clock without its jumps. A jump is believed only once it has lasted, so a clock that is
 * wrong for a moment cannot make a whole history seem old. Only one thread at a time may use it.
 */
final class SteadyClock {
  static final long BELIEVE_AFTER_MILLIS = HOURS.toMillis(1);

  /**
   * A smaller difference is no jump. The two clocks are not read at one instant, and NTP slews the
   * wall clock.
   */
  private static final long SAME_MILLIS = 10_000;

  private final Clock clock;

  /** How far the wall clock is ahead of the monotonic one: as believed, and as last seen. */
  private long believed;

  private long seen;
  private long seenSinceMillis;

  SteadyClock(Clock clock) {
    this.clock = clock;
    believed = clock.epochMillis() - NANOSECONDS.toMillis(clock.nanos());
    seen = believed;
  }

  long epochMillis() {
    long monotonic = NANOSECONDS.toMillis(clock.nanos());
    long ahead = clock.epochMillis() - monotonic;
    if (Math.abs(ahead - seen) > SAME_MILLIS) {
      seenSinceMillis = monotonic;
    }
    seen = ahead;
    if (Math.abs(ahead - believed) <= SAME_MILLIS
        || monotonic - seenSinceMillis >= BELIEVE_AFTER_MILLIS) {
      believed = ahead;
    }
    return monotonic + believed;
  }
}
