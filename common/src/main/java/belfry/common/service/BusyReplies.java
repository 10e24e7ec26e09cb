package belfry.common.service;

import belfry.common.Scheduler;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.Arrays;
import java.util.List;

/**
 * Gathers one agent's bells that found the speaker busy, so that a crowd costs a write for each
 * agent and not for each bell. Flood control comes first, and so bounds how many are held. Guarded
 * by its {@link AgentStream}.
 */
final class BusyReplies {
  /** Well within the five seconds that an agent waits for an outcome. */
  private static final long HOLD_MILLIS = 2000;

  private final Scheduler timer;
  private final Runnable due;

  /** Not objects, which would live just long enough to fill the old generation. */
  private long[] sequences = new long[8];

  private int held;
  private boolean holding;

  /** {@code due} must call {@link #release}. */
  BusyReplies(Scheduler timer, Runnable due) {
    this.timer = timer;
    this.due = due;
  }

  /** Returns false if the outcome should go at once, as the first refusal of a run does. */
  boolean hold(BellOutcome outcome) {
    if (outcome.getFate() != Fate.FATE_BUSY) {
      return false;
    }
    if (!holding) {
      setHolding(true);
      return false;
    }
    if (held == sequences.length) {
      sequences = Arrays.copyOf(sequences, 2 * held);
    }
    sequences[held++] = outcome.getSequence();
    return true;
  }

  /** The sequences held. The run ends when there are none. */
  List<Long> release() {
    List<Long> released = Arrays.stream(sequences, 0, held).boxed().toList();
    setHolding(held > 0);
    held = 0;
    return released;
  }

  private void setHolding(boolean hold) {
    holding = hold;
    if (hold) {
      timer.after(HOLD_MILLIS, due);
    }
  }
}
