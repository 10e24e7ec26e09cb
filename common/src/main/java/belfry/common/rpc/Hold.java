package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;

/**
 * Decides when one agent is held back, so that a crowd's bells are not all read only to be refused.
 * That is when the agent keeps ringing, and either finds the speaker full or the daemon behind.
 * Guarded by its {@link AgentStream}.
 */
final class Hold {
  /** The gap between bells at which an agent still counts as quiet. */
  private static final long GAP_NANOS = MILLISECONDS.toNanos(667);

  /** An agent keeps ringing while it is this far ahead of that pace. */
  private static final long AHEAD_NANOS = 4 * GAP_NANOS;

  private static final int LATE_IN_A_ROW = 5;

  /** The bells that waited behind a closed window come within this time of its opening. */
  private static final long BACKLOG_NANOS = SECONDS.toNanos(1);

  private final Clock clock;
  private final HoldTimes lengths;

  private long aheadNanos;
  private int lateInARow;

  /** On the agent's clock. */
  private long lastRang = Long.MIN_VALUE / 2;

  private long lengthNanos;
  private long endsAt;
  private boolean begun;

  Hold(Clock clock, HoldTimes lengths) {
    this.clock = clock;
    this.lengths = lengths;
  }

  /**
   * The pace is that of the bells' own times, since a daemon that has stalled reads a quiet agent's
   * all at once. A keyboard's feedback is as fast as the typing, and does not count.
   */
  void rang(BellEvent bell) {
    if (bell.getOrigin() != Origin.ORIGIN_ACCESSX) {
      long at = bell.getTimeNanos() == 0 ? clock.nanos() : bell.getTimeNanos();
      aheadNanos = Math.max(0, Math.min(AHEAD_NANOS, aheadNanos + GAP_NANOS - (at - lastRang)));
      lastRang = at;
    }
  }

  /** However many they are, they show the agent's pace only for the length of its last hold. */
  void dropped(long bells) {
    aheadNanos = Math.min(AHEAD_NANOS + lengthNanos, aheadNanos + bells * GAP_NANOS);
  }

  /**
   * Takes each of the agent's outcomes. Returns the length in milliseconds of the hold that this
   * one begins, or 0.
   */
  int beginIfDue(Fate fate) {
    // A daemon that has fallen behind finds every bell late and none busy, and would never catch
    // up.
    lateInARow = fate == Fate.FATE_LATE ? lateInARow + 1 : 0;
    boolean overloaded = fate == Fate.FATE_BUSY || lateInARow >= LATE_IN_A_ROW;
    if (!overloaded || aheadNanos < AHEAD_NANOS || (begun && clock.nanos() < endsAt)) {
      return 0;
    }
    int millis = lengths.nextMillis();
    begun = true;
    lateInARow = 0;
    lengthNanos = MILLISECONDS.toNanos(millis);
    endsAt = clock.nanos() + lengthNanos;
    return millis;
  }

  /** The agent has been heard from again. */
  void end() {
    begun = false;
  }

  /**
   * Whether this, the first bell after a hold, may have waited for its end: it comes soon, or is
   * stale.
   */
  boolean beginsBacklog(BellEvent bell) {
    long now = clock.nanos();
    return begun && now >= endsAt && (isStale(bell) || now - endsAt < BACKLOG_NANOS);
  }

  /** Until the hold is over and its backlog is no longer due; 0 if that is so now. */
  int millisUntilSettled() {
    return begun
        ? (int) Math.max(0, NANOSECONDS.toMillis(endsAt + BACKLOG_NANOS - clock.nanos()))
        : 0;
  }

  boolean isStale(BellEvent bell) {
    return bell.getDeadlineNanos() != 0 && bell.getDeadlineNanos() < clock.nanos();
  }
}
