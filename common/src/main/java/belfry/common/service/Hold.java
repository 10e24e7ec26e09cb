package belfry.common.service;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;

/**
 * Decides when one agent is held back, so that a crowd's bells are not all read only to be refused.
 * That is when the speaker refuses a bell of an agent that keeps ringing. Guarded by its {@link
 * AgentStream}.
 */
final class Hold {
  /** An agent keeps ringing once this many bells have come with no longer gap than the next. */
  private static final int RUN = 5;

  private static final long GAP_NANOS = MILLISECONDS.toNanos(500);

  /** The bells that waited behind a closed window come within this time of its opening. */
  private static final long BACKLOG_NANOS = SECONDS.toNanos(1);

  private final Clock clock;
  private final HoldTimes lengths;
  private long run;
  private long lastRang;
  private long endsAt;
  private boolean begun;

  Hold(Clock clock, HoldTimes lengths) {
    this.clock = clock;
    this.lengths = lengths;
    lastRang = clock.nanos();
  }

  /** The agent has rung so many bells since this was last called. */
  void rang(long bells) {
    long now = clock.nanos();
    run = now - lastRang < bells * GAP_NANOS ? run + bells : 1;
    lastRang = now;
  }

  /**
   * For a refusal. Returns the length in milliseconds of the hold that now begins; 0 if none does.
   */
  int begin(int longestMillis) {
    if (run < RUN || (begun && clock.nanos() < endsAt)) {
      return 0;
    }
    int millis = lengths.nextMillis(longestMillis);
    begun = true;
    endsAt = clock.nanos() + MILLISECONDS.toNanos(millis);
    return millis;
  }

  /** The agent has been heard from again. */
  void end() {
    begun = false;
  }

  /** Whether a hold's time has just run out, and the agent has not been heard from since. */
  boolean isBacklogDue() {
    return begun && clock.nanos() >= endsAt && clock.nanos() - endsAt < BACKLOG_NANOS;
  }
}
