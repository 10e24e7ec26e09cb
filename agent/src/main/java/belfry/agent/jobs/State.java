package belfry.agent.jobs;

import belfry.common.Text;
import belfry.common.bell.Kind;

/** What a job shows. The most urgent comes first. */
public enum State {
  ATTENTION,
  FAILED,
  DONE,
  /** A command's end whose outcome is unknown, or a beep out of view. */
  BELL,
  WORKING,
  /** A session with nothing to show. It is kept for what it remembers, and is never listed. */
  IDLE;

  static State of(Kind kind) {
    return switch (kind) {
      case ATTENTION -> ATTENTION;
      case FAILED -> FAILED;
      case DONE -> DONE;
      case NONE -> BELL;
    };
  }

  /** Whether a job in this state waits for the user. */
  public boolean waits() {
    return this != WORKING && this != IDLE;
  }

  /** As bellctl and tmux show it. */
  public String word() {
    return Text.label(this);
  }
}
