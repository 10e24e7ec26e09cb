package belfry.agent;

import belfry.agent.act.PlanRunner;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.posix.Posix;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Takes silent bells down the real path, as far as the mix, until the JVM has compiled it. Real
 * bells are too rare ever to do that. Each rehearsal waits for the last one's answer, so a real
 * bell never queues behind many. The event loop owns it.
 */
final class WarmUp {
  /** More than the number of calls after which the JVM compiles a method. */
  private static final int FIRST_ROUNDS = 200;

  /**
   * Enough to load and link every class on the path, which is all that a restarted daemon needs.
   */
  private static final int LOADING_ROUNDS = 50;

  /** A slow link must not hold up the start for long. */
  private static final int LOADING_MILLIS = 400;

  /** The JVM frees its compiler's scratch memory within this time. */
  private static final int COMPILER_MILLIS = 6000;

  private static final int PAUSE_MILLIS = 2;

  private final Seat seat;
  private final SeatDisplay display;
  private final PlanRunner silentRunner;
  private final SeatSpeaker speaker;
  private final Owner loop;
  private int roundsLeft;
  private int answers;
  private boolean warm;
  private Runnable onLoaded = () -> {};

  /** {@code silentRunner} must send its bells through a {@link #silent} sink. */
  WarmUp(Seat seat, SeatDisplay display, PlanRunner silentRunner, SeatSpeaker speaker, Owner loop) {
    this.seat = seat;
    this.display = display;
    this.silentRunner = silentRunner;
    this.speaker = speaker;
    this.loop = loop;
  }

  /** Marks each bell so that a daemon answers it and plays nothing. */
  static BellSink silent(BellSink speaker) {
    return (bell, reply) -> speaker.ring(bell.toBuilder().setRehearsal(true).build(), reply);
  }

  /** Does nothing while there is no speaker to answer, or a run of rehearsals is under way. */
  void begin() {
    loop.check();
    if (roundsLeft == 0 && speaker.canPlay()) {
      roundsLeft = warm ? LOADING_ROUNDS : FIRST_ROUNDS;
      rehearse();
    }
  }

  /** Runs {@code next} once a real bell would find its classes loaded. */
  void whenLoaded(Runnable next) {
    loop.check();
    if (answers >= LOADING_ROUNDS || !speaker.canPlay()) {
      next.run();
    } else {
      onLoaded = next;
      loop.after(LOADING_MILLIS, this::loaded);
    }
  }

  private void loaded() {
    Runnable next = onLoaded;
    onLoaded = () -> {};
    next.run();
  }

  private void rehearse() {
    // Under -all every daemon answers. Only the first answer counts, or the rounds would multiply.
    AtomicBoolean first = new AtomicBoolean(true);
    seat.rehearse(
        display.sample(),
        silentRunner,
        outcome -> {
          if (first.getAndSet(false)) {
            loop.execute(this::answered);
          }
        });
  }

  private void answered() {
    answers++;
    roundsLeft--;
    if (answers == LOADING_ROUNDS) {
      loaded();
    }
    if (roundsLeft > 0) {
      // Once the start no longer waits for us, a pause leaves the processor to the compiler.
      loop.after(answers > LOADING_ROUNDS ? PAUSE_MILLIS : 0, this::rehearse);
    } else if (!warm) {
      warm = true;
      loop.after(COMPILER_MILLIS, Posix::releaseFreedMemory);
    }
  }
}
