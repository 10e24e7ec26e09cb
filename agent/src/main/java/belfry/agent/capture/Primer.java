package belfry.agent.capture;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.x11.RequestTap;

/**
 * Primes a tap again when it asks, but seldom enough that a busy display does not keep us awake.
 */
final class Primer {
  /** Long enough to stay out of the way of a bell that is just being heard. */
  private static final int MIN_DELAY_MILLIS = 3;

  private final RequestTap tap;
  private final CaptureLoop loop;
  private final int intervalMillis;
  private long lastPrimed = System.nanoTime();
  private boolean scheduled;

  Primer(RequestTap tap, CaptureLoop loop, int intervalMillis) {
    this.tap = tap;
    this.loop = loop;
    this.intervalMillis = intervalMillis;
    tap.prime();
  }

  void primeSoon() {
    if (!scheduled) {
      scheduled = true;
      loop.after(
          (int)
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
