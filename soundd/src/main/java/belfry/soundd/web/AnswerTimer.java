package belfry.soundd.web;

import belfry.common.Scheduler;
import org.jspecify.annotations.Nullable;

/** Gives up on a page that leaves a stamped message unanswered. Runs on the network thread. */
final class AnswerTimer {
  /** This is shorter than the time that bellctl waits to learn a bell's fate. */
  static final int LIMIT_MILLIS = 2500;

  private final Scheduler timers;
  private final Runnable giveUp;
  private long lastSent;
  private @Nullable Runnable cancel;

  AnswerTimer(Scheduler timers, Runnable giveUp) {
    this.timers = timers;
    this.giveUp = giveUp;
  }

  void sent(long stamp) {
    lastSent = stamp;
    if (cancel == null) {
      cancel = timers.after(LIMIT_MILLIS, giveUp);
    }
  }

  void answered(long stamp) {
    if (cancel != null) {
      stop();
      if (stamp < lastSent) {
        sent(lastSent);
      }
    }
  }

  void stop() {
    if (cancel != null) {
      cancel.run();
      cancel = null;
    }
  }
}
