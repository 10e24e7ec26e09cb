package belfry.common.rpc;

import belfry.common.Clock;

/** A clock that the test moves. */
final class FakeClock implements Clock {
  private volatile long millis;

  void pass(long more) {
    millis += more;
  }

  @Override
  public long nanos() {
    return millis * 1_000_000;
  }

  @Override
  public long epochMillis() {
    return millis;
  }
}
