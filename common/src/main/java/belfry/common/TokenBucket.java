package belfry.common;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;

/**
 * Limits a rate: it allows a burst at once, and then one more for each interval that passes. It is
 * not safe for several threads, so it belongs to whoever owns the thing that it limits.
 */
public final class TokenBucket {
  private final long intervalNanos;
  private final long burstNanos;
  private long creditNanos;
  private long refilledNanos;

  /** It begins full. All times are in nanoseconds on one monotonic clock. */
  public TokenBucket(int burst, int intervalMillis, long now) {
    this(burst, Duration.ofMillis(intervalMillis), now);
  }

  public TokenBucket(int burst, Duration interval, long now) {
    intervalNanos = interval.toNanos();
    burstNanos = burst * intervalNanos;
    creditNanos = burstNanos;
    refilledNanos = now;
  }

  /** Takes a token, or returns false if there is none. */
  public boolean take(long now) {
    refill(now);
    if (creditNanos < intervalNanos) {
      return false;
    }
    creditNanos -= intervalNanos;
    return true;
  }

  /**
   * Takes tokens whether or not there are enough, for a caller that measures a rate and refuses
   * nothing. The bucket goes into debt, but by no more than {@code maxDebtMillis} will pay off.
   */
  public void overdraw(long tokens, long maxDebtMillis, long now) {
    refill(now);
    creditNanos =
        Math.max(-MILLISECONDS.toNanos(maxDebtMillis), creditNanos - tokens * intervalNanos);
  }

  /** Whether the last taking left not even a part of a token. */
  public boolean isEmpty() {
    return creditNanos <= 0;
  }

  private void refill(long now) {
    creditNanos = Math.min(burstNanos, creditNanos + now - refilledNanos);
    refilledNanos = now;
  }
}
