package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.common.posix.Posix;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which bells of a flood are only counted.
 *
 * <p>A client can ring faster than bells can be looked up, recorded and sent, and every other
 * client's bell would wait behind its. So once a large allowance is spent, a client that has just
 * had a bell passed on gets no other for a while. Flood control would have dropped those anyway.
 */
final class FloodSkipper {
  private static final int ALLOWANCE = 25_000;

  /** The allowance grows back by one bell in this time. */
  private static final long REFILL_NANOS = MICROSECONDS.toNanos(200);

  private static final long GAP_NANOS = MILLISECONDS.toNanos(100);
  private static final int CLEAN_UP_MILLIS = 1000;

  private final Clock clock;
  private final Scheduler timers;
  private final IntConsumer counter;

  /** Stands for every client that is not known. */
  private final Client anyone = new Client(0);

  /** When the allowance will be whole again. */
  private long wholeAt;

  private int uncounted;
  private boolean flooding;
  private boolean skippedLately;

  FloodSkipper(Clock clock, Scheduler timers, IntConsumer counter) {
    this.clock = clock;
    this.timers = timers;
    this.counter = counter;
    wholeAt = clock.nanos();
  }

  boolean skips(@Nullable Client known) {
    Client client = known == null ? anyone : known;
    long now = clock.nanos();
    boolean spent = wholeAt - now > ALLOWANCE * REFILL_NANOS;
    if ((spent || flooding) && now - client.passedNanos < GAP_NANOS) {
      uncounted++;
      skippedLately = true;
      if (!flooding) {
        flooding = true;
        timers.after(CLEAN_UP_MILLIS, this::cleanUpOnceOver);
      }
      return true;
    }
    client.passedNanos = now;
    wholeAt = Math.max(wholeAt, now) + (spent ? 0 : REFILL_NANOS);
    return false;
  }

  /** Reports the bells skipped since the last call. */
  void count() {
    if (uncounted > 0) {
      counter.accept(uncounted);
      uncounted = 0;
    }
  }

  /** What libxcb queued meanwhile is free again, but stays ours until it is handed back. */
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
