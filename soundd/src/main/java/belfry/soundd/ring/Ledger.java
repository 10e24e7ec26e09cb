package belfry.soundd.ring;

import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.FateCount;
import belfry.v1.HistoryEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;

/** The count of every fate, and the latest bells. In memory only. */
public final class Ledger {
  public static final int HISTORY = 1000;

  private final AtomicLongArray counts = new AtomicLongArray(Fate.values().length);
  private final Deque<HistoryEntry> history = new ArrayDeque<>();
  private final List<Consumer<HistoryEntry>> watchers = new CopyOnWriteArrayList<>();

  void record(Caller caller, BellEvent bell, BellOutcome outcome) {
    count(outcome.getFate(), 1);
    HistoryEntry entry =
        HistoryEntry.newBuilder()
            .setUnixMillis(System.currentTimeMillis())
            .setAgent(caller.name())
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
