package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.TokenBucket;
import belfry.common.bell.News;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;

/**
 * Decides when one agent is held, which means that it is told to drop its own bells for a time.
 *
 * <p>Reading a crowd's bells only to refuse them would take all of the daemon's time, so a crowd is
 * stopped at its source. An agent is held when it keeps ringing although the speaker is full or the
 * daemon has fallen behind. It counts the bells that it drops, and reports the count. That goes
 * into the daemon's measure of how busy the agent is, or else a held agent would seem quiet and
 * take a voice from one that really is. Bells that are refused with no hold are answered together,
 * through {@link BusyReplies}.
 *
 * <p>It takes eight bells to see that an agent keeps ringing four times a second. If thousands
 * begin at once, reading that many from each puts the daemon seconds behind. So in a {@link Surge},
 * two bells in quick succession are enough.
 *
 * <p>The network thread owns this, as part of an {@link AgentStream}.
 */
final class Hold {
  /** An agent "keeps ringing" once it has rung this many at once, or faster than the gap below. */
  private static final int QUIET_BURST = 5;

  private static final int QUIET_GAP_MILLIS = 667;

  /** This many late bells in a row show that the daemon has fallen behind. */
  private static final int LATE_IN_A_ROW = 5;

  private static final long LONG_AGO = Long.MIN_VALUE / 2;

  private final Clock clock;
  private final HoldTimes lengths;
  private final Surge surge;

  /** It runs on the agent's clock, and is empty while the agent keeps ringing. */
  private final TokenBucket pace = new TokenBucket(QUIET_BURST, QUIET_GAP_MILLIS, LONG_AGO);

  /** On the agent's clock. */
  private long lastRang = LONG_AGO;

  private boolean lastTwoBeepsWereClose;
  private int lateInARow;
  private int lengthMillis;
  private long endsAt = LONG_AGO;

  /** The plain bells that have come during holds since the agent last showed that it obeys. */
  private int bellsThroughHolds;

  Hold(Clock clock, HoldTimes lengths, Surge surge) {
    this.clock = clock;
    this.lengths = lengths;
    this.surge = surge;
  }

  /**
   * Takes each of the agent's bells. The pace is judged by the bells' own times, because a daemon
   * that has stalled reads a quiet agent's bells all at once. AccessX feedback is as fast as the
   * user's typing, and news has a limit of its own, so neither counts.
   */
  void rang(BellEvent bell) {
    if (bell.getOrigin() == Origin.ORIGIN_ACCESSX || News.is(bell)) {
      return;
    }
    long rang = bell.getTimeNanos() == 0 ? clock.nanos() : bell.getTimeNanos();
    long gapNanos = rang - lastRang;
    lastRang = rang;
    lastTwoBeepsWereClose = gapNanos < MILLISECONDS.toNanos(QUIET_GAP_MILLIS);
    pace.overdraw(1, 0, rang);

    if (gapNanos >= MILLISECONDS.toNanos(StreamLimits.PAUSE_MILLIS)) {
      endsAt = LONG_AGO;
      bellsThroughHolds = 0;
    } else if (gapNanos >= MILLISECONDS.toNanos(lengthMillis)) {
      // The agent may have sat out a whole hold in this gap, with no bell to drop.
      bellsThroughHolds = 0;
    } else if (isOn()) {
      bellsThroughHolds++;
    }
  }

  /**
   * The agent reports that it has obeyed a hold, and how many bells it dropped. However many those
   * are, they count against its pace only for the length of that hold.
   */
  void obeyed(long droppedBells) {
    endsAt = LONG_AGO;
    bellsThroughHolds = 0;
    if (droppedBells > 0) {
      pace.overdraw(droppedBells, lengthMillis, lastRang);
    }
  }

  /** Whether more bells have come during holds than can have been on their way already. */
  boolean isIgnored() {
    return bellsThroughHolds > StreamLimits.MAX_THROUGH_HOLDS;
  }

  /**
   * Takes the fate of each of the agent's bells. Returns the length in milliseconds of the hold
   * that now begins, or 0 if none does.
   */
  int beginIfDue(Fate fate) {
    // A daemon that has fallen behind finds every bell late and none busy. It needs holds too, or
    // it would never catch up.
    lateInARow = fate == Fate.FATE_LATE ? lateInARow + 1 : 0;
    boolean overloaded = fate == Fate.FATE_BUSY || lateInARow >= LATE_IN_A_ROW;
    boolean inSurge = (fate == Fate.FATE_BUSY || fate == Fate.FATE_LATE) && surge.countRefusal();
    boolean isDue = (overloaded && pace.isEmpty()) || (inSurge && lastTwoBeepsWereClose);
    if (!isDue || isOn()) {
      return 0;
    }
    lateInARow = 0;
    lengthMillis = lengths.nextMillis();
    endsAt = clock.nanos() + MILLISECONDS.toNanos(lengthMillis);
    return lengthMillis;
  }

  private boolean isOn() {
    return clock.nanos() < endsAt;
  }
}
