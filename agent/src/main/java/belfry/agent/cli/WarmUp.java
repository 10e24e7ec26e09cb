package belfry.agent.cli;

import belfry.common.posix.Posix;
import belfry.agent.capture.CaptureLoop;
/**
 * Rehearses the bell's path, since real bells are too rare ever to warm it. Runs on the capture
 * thread, one rehearsal at a time, so that a real bell need not wait.
 */
final class WarmUp {
  /** Past the number of calls at which the JVM compiles a method. */
  private static final int FIRST_ROUNDS = 150;

  /** Enough for a daemon that has restarted to load what it needs. */
  private static final int LATER_ROUNDS = 20;

  private final CaptureLoop loop;
  private final Runnable rehearsal;
  private int roundsLeft;
  private boolean warm;

  WarmUp(CaptureLoop loop, Runnable rehearsal) {
    this.loop = loop;
    this.rehearsal = rehearsal;
  }

  void begin() {
    if (roundsLeft == 0) {
      roundsLeft = warm ? LATER_ROUNDS : FIRST_ROUNDS;
      round();
    }
  }

  private void round() {
    rehearsal.run();
    if (--roundsLeft > 0) {
      loop.after(2, this::round);
    } else if (!warm) {
      warm = true;
      Posix.releaseFreedMemory();
    }
  }
}
