package belfry.soundd.web;

import belfry.common.bell.BellLog;
import belfry.common.rpc.transport.Transport;
import belfry.v1.HistoryEntry;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends the pages each bell as it rings. News that cannot sound is sent at once, since the page may
 * be the only way to learn of it, and again when it has its fate. Runs on the network thread.
 */
final class BellFeed {
  /** How many bells are kept. It is as many as bells.js shows. */
  private static final int KEPT = 100;

  private static final int GAP_MILLIS = 250;

  /** Bells for a page, oldest first, and how many more were left out. */
  record Batch(List<BellRow> rows, int skipped) {
    static Batch of(Collection<HistoryEntry> bells, int skipped, Access access) {
      return new Batch(bells.stream().map(bell -> BellRow.of(bell, access)).toList(), skipped);
    }
  }

  private final BellLog log;
  private final OpenPages pages;

  /** What a page that has been open all along would show. */
  private final Deque<HistoryEntry> recent = new ArrayDeque<>();

  private final BellBatches batches = new BellBatches();
  private @Nullable Runnable stopWatching;

  BellFeed(BellLog log, OpenPages pages) {
    this.log = log;
    this.pages = pages;
  }

  void welcome(Page page) {
    if (stopWatching == null) {
      List<Runnable> watches = List.of(log.watch(this::logged), log.watchPending(this::logged));
      stopWatching = () -> watches.forEach(Runnable::run);
      log.history().forEach(this::remember);
    }
    page.send("history", Batch.of(recent, 0, page.access));
  }

  void stopIfUnwatched() {
    if (pages.all().isEmpty() && stopWatching != null) {
      stopWatching.run();
      stopWatching = null;
      recent.clear();
    }
  }

  /** The log calls this on whichever thread recorded the bell. */
  private void logged(HistoryEntry entry) {
    if (batches.add(entry)) {
      Transport.NETWORK.execute(this::flush);
    }
  }

  private void flush() {
    batches.take().ifPresent(this::send);
  }

  private void send(BellBatches.Taken taken) {
    // A bell that rang just as the watching began has been sent with the history already.
    List<HistoryEntry> news =
        taken.entries().stream().filter(entry -> !recent.contains(entry)).toList();
    if (stopWatching != null) {
      news.forEach(this::remember);
    }
    Map<Access, Batch> byAccess = new EnumMap<>(Access.class);
    for (Page page : pages.all()) {
      page.send(
          "bells",
          byAccess.computeIfAbsent(page.access, it -> Batch.of(news, taken.skipped(), it)));
    }
    Transport.NETWORK.after(GAP_MILLIS, this::flush);
  }

  private void remember(HistoryEntry entry) {
    if (recent.size() == KEPT) {
      recent.removeFirst();
    }
    recent.addLast(entry);
  }
}
