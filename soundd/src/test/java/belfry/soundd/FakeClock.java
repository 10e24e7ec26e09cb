package belfry.soundd;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;

/** A clock that the test moves. */
public final class FakeClock implements Clock {
  private volatile long nanos;

  public void pass(long millis) {
    nanos += MILLISECONDS.toNanos(millis);
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public long epochMillis() {
    return NANOSECONDS.toMillis(nanos);
  }
}
