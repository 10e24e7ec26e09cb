package belfry.common.bell;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.FateCount;
import belfry.v1.HistoryEntry;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;

/** The count of every fate, and the latest bells. In memory only. */
public final class BellLog {
  public static final int HISTORY = 1000;

  private final AtomicLongArray counts = new AtomicLongArray(Fate.values().length);

  @GuardedBy("itself")
  private final Deque<HistoryEntry> history = new ArrayDeque<>();

  private final Clock clock;

  private final List<Consumer<HistoryEntry>> watchers = new CopyOnWriteArrayList<>();

  public BellLog(Clock clock) {
    this.clock = clock;
  }

  /** Wraps a bell's reply, so that its outcome is recorded first. A rehearsal leaves no record. */
  public Consumer<BellOutcome> recording(
      String agent, BellEvent bell, Consumer<BellOutcome> reply) {
    return bell.getRehearsal()
        ? reply
        : outcome -> {
          record(agent, bell, outcome);
          reply.accept(outcome);
        };
  }

  public void record(String agent, BellEvent bell, BellOutcome outcome) {
    count(outcome.getFate(), 1);
    if (outcome.getFate() == Fate.FATE_INVALID) {
      // Its strings may be of any length, so it is only counted.
      return;
    }
    HistoryEntry entry =
        HistoryEntry.newBuilder()
            .setUnixMillis(clock.epochMillis())
            .setAgent(agent)
            .setBell(bell)
            .setOutcome(outcome)
            .build();
    synchronized (history) {
      if (history.size() == HISTORY) {
        history.removeFirst();
      }
      history.addLast(entry);
    }
    for (Consumer<HistoryEntry> watcher : watchers) {
      watcher.accept(entry);
    }
  }

  public void count(Fate fate, long bells) {
    counts.addAndGet(fate.getNumber(), bells);
  }

  public List<FateCount> counts() {
    List<FateCount> all = new ArrayList<>();
    for (Fate fate : EnumSet.complementOf(EnumSet.of(Fate.FATE_UNSPECIFIED, Fate.UNRECOGNIZED))) {
      all.add(FateCount.newBuilder().setFate(fate).setCount(counts.get(fate.getNumber())).build());
    }
    return all;
  }

  public List<HistoryEntry> history() {
    synchronized (history) {
      return List.copyOf(history);
    }
  }

  /** Tells {@code watcher} of each new entry until the returned task is run. */
  public Runnable watch(Consumer<HistoryEntry> watcher) {
    watchers.add(watcher);
    return () -> watchers.remove(watcher);
  }
}
