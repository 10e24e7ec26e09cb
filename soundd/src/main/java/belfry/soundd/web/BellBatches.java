package belfry.soundd.web;

import belfry.common.bell.Kind;
import belfry.v1.HistoryEntry;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The bells that wait to be sent to the pages. Of a flood it keeps the latest few and counts the
 * rest. A failure or a call for attention is never pushed out by other bells.
 *
 * <p>It has a lock, since bells are recorded on several threads. Handing each to the network thread
 * would let a flood queue tasks without limit.
 */
final class BellBatches {
  static final int AT_ONCE = 16;

  record Taken(List<HistoryEntry> entries, int skipped) {}

  @GuardedBy("this")
  private final Deque<HistoryEntry> alerts = new ArrayDeque<>();

  @GuardedBy("this")
  private final Deque<HistoryEntry> others = new ArrayDeque<>();

  @GuardedBy("this")
  private int skipped;

  @GuardedBy("this")
  private boolean beingTaken;

  /** Returns true if the caller must begin to {@link #take}, and go on until there is nothing. */
  synchronized boolean add(HistoryEntry entry) {
    Deque<HistoryEntry> queue = isAlert(entry) ? alerts : others;
    if (queue.size() == AT_ONCE) {
      queue.removeFirst();
      skipped++;
    }
    queue.addLast(entry);
    boolean first = !beingTaken;
    beingTaken = true;
    return first;
  }

  synchronized Optional<Taken> take() {
    Taken taken =
        new Taken(
            Stream.concat(others.stream(), alerts.stream())
                .sorted(Comparator.comparingLong(HistoryEntry::getUnixMillis))
                .toList(),
            skipped);
    alerts.clear();
    others.clear();
    skipped = 0;
    beingTaken = !taken.entries().isEmpty();
    return beingTaken ? Optional.of(taken) : Optional.empty();
  }

  private static boolean isAlert(HistoryEntry entry) {
    Kind kind = Kind.of(entry.getBell().getKind());
    return kind == Kind.FAILED || kind == Kind.ATTENTION;
  }
}
