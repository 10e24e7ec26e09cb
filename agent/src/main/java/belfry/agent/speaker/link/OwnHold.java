package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.bell.News;
import belfry.common.rpc.StreamLimits;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.Origin;

/**
 * The agent's side of a hold: the time for which a busy daemon has asked it to drop its own bells,
 * and the count of those. The network thread owns this, as part of a {@link Session}.
 */
final class OwnHold {
  private final Clock clock;
  private long endsAt;
  private long lastRang;

  /** The dropped bells that the daemon has not been told of. */
  private int unreported;

  /** A hold has begun since the last report. */
  private boolean reportIsOwed;

  OwnHold(Clock clock) {
    this.clock = clock;
    endsAt = clock.nanos();
    lastRang = endsAt;
  }

  /** Returns the hold's length in milliseconds. */
  long begin(int askedMillis) {
    long millis = Math.min(StreamLimits.MAX_HOLD_MILLIS, Integer.toUnsignedLong(askedMillis));
    endsAt = clock.nanos() + MILLISECONDS.toNanos(millis);
    reportIsOwed = true;
    return millis;
  }

  /**
   * Counts the bell and returns true if it is not to be sent. AccessX feedback is always sent,
   * because some people cannot type without it. So is news.
   */
  boolean dropIfHeld(BellEvent bell) {
    if (bell.getRehearsal() || bell.getOrigin() == Origin.ORIGIN_ACCESSX || News.is(bell)) {
      return false;
    }
    long now = clock.nanos();
    if (now - lastRang >= MILLISECONDS.toNanos(StreamLimits.PAUSE_MILLIS)) {
      endsAt = now;
    }
    lastRang = now;
    boolean held = now < endsAt;
    if (held) {
      unreported++;
    }
    return held;
  }

  int unreported() {
    return unreported;
  }

  /**
   * Adds the count of dropped bells to a message that is about to leave. After a hold even a count
   * of 0 is sent, since it shows the daemon that this agent obeys and is not flooding.
   */
  AgentMessage.Builder report(AgentMessage.Builder message) {
    if (reportIsOwed || unreported > 0) {
      message.setDropped(unreported);
    }
    reportIsOwed = false;
    unreported = 0;
    return message;
  }
}
