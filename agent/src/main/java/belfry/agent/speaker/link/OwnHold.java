package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.rpc.AgentStream;
import belfry.v1.BellEvent;
import belfry.v1.Origin;

/**
 * The time for which a busy daemon has asked this agent to drop its own bells, and the count of
 * those that the daemon has yet to learn. Guarded by its {@link Session}.
 */
final class OwnHold {
  /** A bell after a pause of this length is always sent, and ends the hold. */
  static final int PAUSE_MILLIS = 1000;

  private final Clock clock;
  private long endsAt;
  private long lastRang;
  private int untold;

  OwnHold(Clock clock) {
    this.clock = clock;
    endsAt = clock.nanos();
    lastRang = endsAt;
  }

  /** Returns its length in milliseconds. */
  long begin(int askedMillis) {
    long millis = Math.min(AgentStream.MAX_HOLD_MILLIS, Integer.toUnsignedLong(askedMillis));
    endsAt = clock.nanos() + MILLISECONDS.toNanos(millis);
    return millis;
  }

  /** Counts the bell and returns true if it is not to be sent. People type by AccessX feedback. */
  boolean dropIfHeld(BellEvent bell) {
    if (bell.getRehearsal() || bell.getOrigin() == Origin.ORIGIN_ACCESSX) {
      return false;
    }
    long now = clock.nanos();
    if (now - lastRang >= MILLISECONDS.toNanos(PAUSE_MILLIS)) {
      endsAt = now;
    }
    lastRang = now;
    untold += now < endsAt ? 1 : 0;
    return now < endsAt;
  }

  int takeUntold() {
    int taken = untold;
    untold = 0;
    return taken;
  }
}
