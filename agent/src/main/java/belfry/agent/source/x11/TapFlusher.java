package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;

/**
 * Primes a tap when it asks, which makes the server send what it has recorded. It does so seldom
 * enough that a busy display does not keep us awake.
 */
final class TapFlusher {
  /** We wait at least this long, so that priming does not delay the bell that is being handled. */
  private static final int MIN_DELAY_MILLIS = 3;

  private final Runnable primeTap;
  private final int intervalMillis;
  private final Scheduler timers;
  private final Clock clock;
  private long primedNanos;
  private boolean scheduled;

  TapFlusher(Runnable primeTap, int intervalMillis, Scheduler timers, Clock clock) {
    this.primeTap = primeTap;
    this.intervalMillis = intervalMillis;
    this.timers = timers;
    this.clock = clock;
    prime();
  }

  void primeSoon() {
    if (!scheduled) {
      scheduled = true;
      long sincePrimed = NANOSECONDS.toMillis(clock.nanos() - primedNanos);
      timers.after(Math.max(MIN_DELAY_MILLIS, intervalMillis - sincePrimed), this::prime);
    }
  }

  private void prime() {
    scheduled = false;
    primedNanos = clock.nanos();
    primeTap.run();
  }
}
