package belfry.common.bell;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.FateCount;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Counts every bell by its fate, and keeps the latest ones. If it is given an archive, that gets
 * them all.
 *
 * <p>Any thread may use it. A bell is recorded on whichever thread learns its outcome, and before
 * the reply, so that a caller who has the reply finds the bell in the history.
 */
public final class BellLog {
  public static final int HISTORY = 1000;

  private final AtomicLongArray counts = new AtomicLongArray(Fate.values().length);

  @GuardedBy("itself")
  private final Deque<HistoryEntry> history = new ArrayDeque<>();

  private final Clock clock;
  private volatile @Nullable HistoryArchive archive;

  private final List<Consumer<HistoryEntry>> watchers = new CopyOnWriteArrayList<>();
  private final List<Consumer<HistoryEntry>> pendingWatchers = new CopyOnWriteArrayList<>();

  public BellLog(Clock clock) {
    this.clock = clock;
  }

  /** Wraps a bell's reply, so that its outcome is recorded first. */
  public Consumer<BellOutcome> recording(
      String agent, BellEvent bell, Consumer<BellOutcome> reply) {
    return outcome -> {
      record(agent, bell, outcome);
      reply.accept(outcome);
    };
  }

  /** News that is still pending is neither counted nor kept, since its final fate will follow. */
  public void record(String agent, BellEvent bell, BellOutcome outcome) {
    if (outcome.getFate() == Fate.FATE_PENDING) {
      pendingWatchers.forEach(watcher -> watcher.accept(entry(agent, bell, outcome)));
      return;
    }
    count(outcome.getFate(), 1);
    if (outcome.getFate() == Fate.FATE_INVALID) {
      // An invalid bell's strings may be of any length, so it is only counted.
      return;
    }
    HistoryEntry entry = entry(agent, bell, outcome);
    synchronized (history) {
      if (history.size() == HISTORY) {
        history.removeFirst();
      }
      history.addLast(entry);
    }
    HistoryArchive kept = archive;
    // On disk a sample could not be told from a real bell.
    if (kept != null && !bell.getSample()) {
      kept.add(entry);
    }
    for (Consumer<HistoryEntry> watcher : watchers) {
      watcher.accept(entry);
    }
  }

  private HistoryEntry entry(String agent, BellEvent bell, BellOutcome outcome) {
    return HistoryEntry.newBuilder()
        .setUnixMillis(clock.epochMillis())
        .setAgent(agent)
        .setBell(bell)
        .setOutcome(outcome)
        .build();
  }

  public void count(Fate fate, long bells) {
    counts.addAndGet(fate.getNumber(), bells);
  }

  public List<FateCount> counts() {
    List<FateCount> all = new ArrayList<>();
    EnumSet<Fate> uncounted =
        EnumSet.of(Fate.FATE_UNSPECIFIED, Fate.FATE_PENDING, Fate.UNRECOGNIZED);
    for (Fate fate : EnumSet.complementOf(uncounted)) {
      all.add(FateCount.newBuilder().setFate(fate).setCount(counts.get(fate.getNumber())).build());
    }
    return all;
  }

  public List<HistoryEntry> history() {
    synchronized (history) {
      return List.copyOf(history);
    }
  }

  /** Sets where bells are kept on disk. Null keeps none. */
  public void setArchive(@Nullable HistoryArchive newArchive) {
    archive = newArchive;
  }

  /** Puts the bells of an earlier run before those of this one, as far as there is room. */
  public void restore(List<HistoryEntry> earlier) {
    synchronized (history) {
      long first = history.isEmpty() ? Long.MAX_VALUE : history.getFirst().getUnixMillis();
      for (int i = earlier.size() - 1; i >= 0 && history.size() < HISTORY; i--) {
        if (earlier.get(i).getUnixMillis() < first) {
          history.addFirst(earlier.get(i));
        }
      }
    }
  }

  /** Gives {@code reader} each bell that was asked for, until it returns false. It may block. */
  public void read(HistoryRequest request, Predicate<HistoryEntry> reader) {
    long since =
        request.getSinceSeconds() == 0 ? 0 : clock.epochMillis() - 1000 * request.getSinceSeconds();
    HistoryArchive kept = archive;
    if (kept != null && (since != 0 || !request.getAgent().isEmpty())) {
      kept.read(since, request.getAgent(), reader);
      return;
    }
    if (kept != null) {
      kept.awaitRestored();
    }
    for (HistoryEntry entry : history()) {
      if (entry.getUnixMillis() >= since
          && isOf(request.getAgent(), entry.getAgent())
          && !reader.test(entry)) {
        return;
      }
    }
  }

  /** Whether a user who asks for {@code wanted} means that agent. An empty name means any. */
  public static boolean isOf(String wanted, String agent) {
    return wanted.isEmpty()
        || wanted.equalsIgnoreCase(agent)
        || wanted.equalsIgnoreCase(AgentName.parse(agent).host());
  }

  /** Tells {@code watcher} of each new entry until the returned task is run. */
  public Runnable watch(Consumer<HistoryEntry> watcher) {
    watchers.add(watcher);
    return () -> watchers.remove(watcher);
  }

  /** As {@link #watch}, but tells of news that a fault has delayed, which has no entry yet. */
  public Runnable watchPending(Consumer<HistoryEntry> watcher) {
    pendingWatchers.add(watcher);
    return () -> pendingWatchers.remove(watcher);
  }
}
