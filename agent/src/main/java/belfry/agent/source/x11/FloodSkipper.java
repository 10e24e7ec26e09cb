package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.common.TokenBucket;
import belfry.common.posix.Posix;
import java.time.Duration;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which bells of a flood are only counted.
 *
 * <p>A client can ring faster than we can look up, record and send its bells, and every other
 * client's bells would wait behind them. So once a large allowance is spent, each client gets one
 * bell through in every 100 ms, until the flood has been over for a second. The daemon's flood
 * control would have dropped the rest anyway.
 */
final class FloodSkipper {
  private static final int ALLOWANCE = 25_000;

  /** The allowance grows back by one bell in this time. */
  private static final Duration REFILL = Duration.ofNanos(200_000);

  private static final long GAP_NANOS = MILLISECONDS.toNanos(100);
  private static final int CLEAN_UP_MILLIS = 1000;

  private final Clock clock;
  private final Scheduler timers;
  private final IntConsumer counter;

  /** Stands for every client that is not known. */
  private final Client anyone = new Client(0);

  private final TokenBucket allowance;

  private int uncounted;
  private boolean flooding;
  private boolean skippedLately;

  FloodSkipper(Clock clock, Scheduler timers, IntConsumer counter) {
    this.clock = clock;
    this.timers = timers;
    this.counter = counter;
    allowance = new TokenBucket(ALLOWANCE, REFILL, clock.nanos());
  }

  boolean skips(@Nullable Client known) {
    Client client = known == null ? anyone : known;
    long now = clock.nanos();
    boolean passedLately = now - client.passedNanos < GAP_NANOS;
    if (passedLately && flooding) {
      return skip();
    }
    boolean allowed = allowance.take(now);
    if (passedLately && !allowed) {
      flooding = true;
      timers.after(CLEAN_UP_MILLIS, this::cleanUpOnceOver);
      return skip();
    }
    client.passedNanos = now;
    return false;
  }

  private boolean skip() {
    uncounted++;
    skippedLately = true;
    return true;
  }

  /** Reports the bells skipped since the last call. */
  void count() {
    if (uncounted > 0) {
      counter.accept(uncounted);
      uncounted = 0;
    }
  }

  /**
   * Ends the flood once a whole second has passed with no bell skipped. What libxcb queued during
   * it has been freed by then, but malloc keeps that memory until we ask it to let go.
   */
  private void cleanUpOnceOver() {
    flooding = skippedLately;
    skippedLately = false;
    if (flooding) {
      timers.after(CLEAN_UP_MILLIS, this::cleanUpOnceOver);
    } else {
      Posix.releaseFreedMemory();
    }
  }
}
