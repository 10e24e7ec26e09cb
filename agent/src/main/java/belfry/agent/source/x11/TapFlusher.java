package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.xcb.RequestTap;
import belfry.common.Scheduler;

/** Has a tap flushed when it asks, but seldom enough that a busy display does not keep us awake. */
final class TapFlusher {
  /** Long enough to stay out of the way of a bell that is just being heard. */
  private static final int MIN_DELAY_MILLIS = 3;

  private final RequestTap tap;
  private final Scheduler timers;
  private final int intervalMillis;
  private long lastPrimed = System.nanoTime();
  private boolean scheduled;

  TapFlusher(RequestTap tap, Scheduler timers, int intervalMillis) {
    this.tap = tap;
    this.timers = timers;
    this.intervalMillis = intervalMillis;
    tap.prime();
  }

  void primeSoon() {
    if (!scheduled) {
      scheduled = true;
      timers.after(
          Math.max(
              MIN_DELAY_MILLIS,
              intervalMillis - NANOSECONDS.toMillis(System.nanoTime() - lastPrimed)),
          this::prime);
    }
  }

  private void prime() {
    scheduled = false;
    lastPrimed = System.nanoTime();
    tap.prime();
  }
}
