package belfry.soundd.admit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.soundd.mix.Voice;
import org.jspecify.annotations.Nullable;

/**
 * Lets one piece of news sound at a time, since nobody can tell two apart when they are mixed. News
 * that must wait is refused, and its sender tries again. Guarded by the {@link Admission}.
 */
final class NewsTurns {
  /** The silence that keeps two sounds apart. */
  private static final long GAP_NANOS = MILLISECONDS.toNanos(200);

  /** A long sound has been recognised by this time, and the next may begin over it. */
  private static final long LONGEST_TURN_NANOS = SECONDS.toNanos(4);

  /**
   * A room can have more news than would fit into a minute. Once some has been waiting for this
   * long without a break, it all sounds together.
   */
  private static final long LONGEST_QUEUE_NANOS = SECONDS.toNanos(20);

  /** Waiting news is tried at least once a second, so after this pause none is left. */
  private static final long BREAK_NANOS = SECONDS.toNanos(2);

  private @Nullable Voice latest;
  private long latestBegan;
  private long queueBegan;
  private long lastWaited = Long.MIN_VALUE / 2;

  boolean mustWait(long now) {
    if (latest == null
        || latest.isSilentAt(now - GAP_NANOS)
        || now - latestBegan >= LONGEST_TURN_NANOS) {
      return false;
    }
    if (now - lastWaited >= BREAK_NANOS) {
      queueBegan = now;
    }
    lastWaited = now;
    return now - queueBegan < LONGEST_QUEUE_NANOS;
  }

  void begin(Voice voice, long now) {
    latest = voice;
    latestBegan = now;
  }
}
