package belfry.common.rpc;

import belfry.common.Clock;
import belfry.common.TokenBucket;
import java.time.Duration;

/**
 * Knows when a crowd has begun to ring and is not yet held. The daemon then refuses bells much
 * faster than {@link HoldTimes} lets agents out of their holds. The network thread owns this.
 */
final class Surge {
  static final int BURST = 1000;

  /** Two thousand a second, which is twice what a held crowd brings. */
  private static final Duration GAP = Duration.ofNanos(500_000);

  private final Clock clock;
  private final TokenBucket refusals;

  Surge(Clock clock) {
    this.clock = clock;
    refusals = new TokenBucket(BURST, GAP, clock.nanos());
  }

  /** Counts a bell of any agent that was busy or late, and returns whether there is a surge. */
  boolean countRefusal() {
    refusals.overdraw(1, 0, clock.nanos());
    return refusals.isEmpty();
  }
}
