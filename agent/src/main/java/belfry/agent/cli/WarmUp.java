package belfry.agent.cli;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.capture.CaptureLoop;
import belfry.common.posix.Posix;
import java.util.concurrent.Semaphore;

/**
 * Rehearses the bell's path, since real bells are too rare ever to warm it. Runs on the capture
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

  private final CaptureLoop loop;
  private final Runnable rehearsal;
  private final Semaphore answers = new Semaphore(0);
  private int roundsLeft;
  private boolean warm;

  WarmUp(CaptureLoop loop, Runnable rehearsal) {
    this.loop = loop;
    this.rehearsal = rehearsal;
  }

  void begin() {
    if (roundsLeft == 0) {
      roundsLeft = warm ? LOADING_ROUNDS : FIRST_ROUNDS;
      rehearsal.run();
    }
  }

  void answered() {
    answers.release();
    if (roundsLeft > 0 && --roundsLeft > 0) {
      // The pause leaves the processor to the compiler.
      loop.after(warm || FIRST_ROUNDS - roundsLeft > LOADING_ROUNDS ? 2 : 0, rehearsal);
    } else if (!warm) {
      warm = true;
      loop.after(COMPILER_MILLIS, Posix::releaseFreedMemory);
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
}
