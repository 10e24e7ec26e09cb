package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.Arrays;
import java.util.List;

/**
 * Gathers the answers to one agent's bells that found the speaker busy, and sends them together. A
 * crowd then costs one write for each agent, and not one for each bell. Flood control bounds how
 * many can gather. The network thread owns this, as part of an {@link AgentStream}.
 */
final class BusyReplies {
  /**
   * This is short because an agent gives up after five seconds, and a crowd may use up most of
   * those.
   */
  private static final long WAIT_MILLIS = 1000;

  private final Clock clock;
  private final Scheduler timer;
  private final Runnable due;

  /** A list of objects would live just long enough to fill the heap's old generation. */
  private long[] sequences = new long[8];

  private int count;
  private long lastRefusal;

  /** {@code due} runs when the gathered answers should be sent, and must call {@link #take}. */
  BusyReplies(Clock clock, Scheduler timer, Runnable due) {
    this.clock = clock;
    this.timer = timer;
    this.due = due;
    lastRefusal = clock.nanos() - MILLISECONDS.toNanos(WAIT_MILLIS);
  }

  /**
   * Returns false if the outcome is to be sent at once: any other fate, or the first busy one of a
   * run.
   */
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

  private void add(long sequence) {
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
