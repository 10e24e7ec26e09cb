package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.Arrays;
import java.util.List;

/**
 * Gathers one agent's bells that found the speaker busy, so that a crowd costs a write for each
 * agent and not for each bell. Flood control and the agent's window bound how many there are.
 * Guarded by its {@link AgentStream}.
 */
final class BusyReplies {
  /** An agent waits five seconds for an outcome, and a crowd's first rush may take most of them. */
  private static final long WAIT_MILLIS = 1000;

  private final Clock clock;
  private final Scheduler timer;
  private final Runnable due;

  /** Not objects, which would live just long enough to fill the old generation. */
  private long[] sequences = new long[8];

  private int count;
  private long lastRefusal;

  /** {@code due} must call {@link #take}. */
  BusyReplies(Clock clock, Scheduler timer, Runnable due) {
    this.clock = clock;
    this.timer = timer;
    this.due = due;
    lastRefusal = clock.nanos() - MILLISECONDS.toNanos(WAIT_MILLIS);
  }

  /** Returns false if the outcome should go at once, as the first refusal of a run does. */
  boolean gather(BellOutcome outcome) {
    if (outcome.getFate() != Fate.FATE_BUSY) {
      return false;
    }
    long sinceLast = clock.nanos() - lastRefusal;
    lastRefusal += sinceLast;
    if (sinceLast >= MILLISECONDS.toNanos(WAIT_MILLIS)) {
      return false;
    }
    if (count == 0) {
      timer.after(WAIT_MILLIS, due);
    }
    add(outcome.getSequence());
    return true;
  }

  /** For a caller that will {@link #take} it. */
  void add(long sequence) {
    if (count == sequences.length) {
      sequences = Arrays.copyOf(sequences, 2 * count);
    }
    sequences[count++] = sequence;
  }

  List<Long> take() {
    List<Long> taken = Arrays.stream(sequences, 0, count).boxed().toList();
    count = 0;
    return taken;
  }
}
