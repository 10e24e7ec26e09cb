package belfry.common.service;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.Fate;

/**
 * Decides when one agent is held back, so that a crowd's bells are not all read only to be refused.
 * That is when the agent keeps ringing, and either finds the speaker full or the daemon behind.
 * Guarded by its {@link AgentStream}.
 */
final class Hold {
  /** The gap between bells at which an agent still counts as quiet. */
  private static final long GAP_NANOS = MILLISECONDS.toNanos(667);

  /**
   * An agent keeps ringing while it is this far ahead of that pace. Gaps alone would not tell,
   * since a daemon that is behind reads bells in batches.
   */
  private static final long AHEAD_NANOS = 4 * GAP_NANOS;

  private static final int LATE_IN_A_ROW = 5;

  /** The bells that waited behind a closed window come within this time of its opening. */
  private static final long BACKLOG_NANOS = SECONDS.toNanos(1);

  private final Clock clock;
  private final HoldTimes lengths;

  private long aheadNanos;
  private int lateInARow;
  private long lastRang;
  private long endsAt;
  private boolean begun;

  Hold(Clock clock, HoldTimes lengths) {
    this.lengths = lengths;
    this.clock = clock;

    lastRang = clock.nanos() - GAP_NANOS;
  }

  /** The agent has rung so many bells since this was last called. */
  void rang(long bells) {
    long now = clock.nanos();
    aheadNanos =
        Math.max(0, Math.min(AHEAD_NANOS, aheadNanos + bells * GAP_NANOS - (now - lastRang)));
    lastRang = now;
  }

  /**
   * For each outcome. Returns the length in milliseconds of the hold that now begins; 0 if none
   * does.
   */
  int after(Fate fate) {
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
    endsAt = clock.nanos() + MILLISECONDS.toNanos(millis);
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
