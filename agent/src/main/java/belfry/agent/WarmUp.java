package belfry.agent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.source.EventLoop;
import belfry.common.bell.BellSink;
import belfry.common.posix.Posix;
import belfry.v1.BellOutcome;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Rehearses the bell's path, since real bells are too rare ever to warm it. Runs on the event
 * thread. Each rehearsal waits for the last one's answer, so a real bell never queues behind many.
 */
final class WarmUp {
  /** Past the number of calls at which the JVM compiles a method. */
  private static final int FIRST_ROUNDS = 200;

  /** Enough to load and link everything, as a daemon that has restarted needs. */
  private static final int LOADING_ROUNDS = 50;

  /** A slow link must not hold up the start for long. */
  private static final int LOADING_MILLIS = 400;

  /** The JVM frees its compiler's scratch memory within this time. */
  private static final int COMPILER_MILLIS = 6000;

  private final EventLoop loop;
  private final Consumer<Consumer<BellOutcome>> rehearsal;
  private final Semaphore answers = new Semaphore(0);
  private int roundsLeft;
  private boolean warm;

  /**
   * {@code rehearsal} sends one bell through a {@link #silent} sink, and gives its outcome to the
   * reply.
   */
  WarmUp(EventLoop loop, Consumer<Consumer<BellOutcome>> rehearsal) {
    this.loop = loop;
    this.rehearsal = rehearsal;
  }

  /** Marks each bell so that a daemon answers it and plays nothing. */
  static BellSink silent(BellSink speaker) {
    return (bell, reply) -> speaker.ring(bell.toBuilder().setRehearsal(true).build(), reply);
  }

  void begin() {
    if (roundsLeft == 0) {
      roundsLeft = warm ? LOADING_ROUNDS : FIRST_ROUNDS;
      rehearse();
    }
  }

  /** From another thread: returns once a real bell would find its way loaded. */
  void awaitLoaded() {
    try {
      var unused = answers.tryAcquire(LOADING_ROUNDS, LOADING_MILLIS, MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void rehearse() {
    // Under -all each daemon answers, and a new rehearsal for each answer would double them every
    // round.
    AtomicBoolean first = new AtomicBoolean(true);
    rehearsal.accept(
        outcome -> {
          if (first.getAndSet(false)) {
            loop.execute(this::answered);
          }
        });
  }

  private void answered() {
    answers.release();
    if (roundsLeft > 0 && --roundsLeft > 0) {
      // The pause leaves the processor to the compiler.
      loop.after(warm || FIRST_ROUNDS - roundsLeft > LOADING_ROUNDS ? 2 : 0, this::rehearse);
    } else if (!warm) {
      warm = true;
      loop.after(COMPILER_MILLIS, Posix::releaseFreedMemory);
    }
  }
}
