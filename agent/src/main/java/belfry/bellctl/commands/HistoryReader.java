package belfry.bellctl.commands;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.bellctl.client.Daemons;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import io.grpc.Context;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/**
 * Reads a daemon's history. A pager may hold the stream up for as long as its user likes, so the
 * deadline is for each bell and not for the whole call.
 *
 * @param patience how long the daemon may take to find the next bell
 */
record HistoryReader(Daemons daemons, Duration patience) {
  /** A search of a large history on disk may find nothing for a long while. */
  HistoryReader(Daemons daemons) {
    this(daemons, Duration.ofSeconds(60));
  }

  /** Gives {@code reader} each bell until it returns false. Returns whether there was any. */
  boolean read(HistoryRequest request, Predicate<HistoryEntry> reader) {
    try (Context.CancellableContext call = Context.current().withCancellation()) {
      Context outer = call.attach();
      try {
        return daemons.controlWithoutDeadline(
            daemon -> {
              Iterator<HistoryEntry> entries = daemon.history(request);
              boolean any = false;
              while (request.getFollow() ? entries.hasNext() : hasNextInTime(entries, call)) {
                any = true;
                if (!reader.test(entries.next())) {
                  break;
                }
              }
              return any;
            });
      } finally {
        call.detach(outer);
      }
    }
  }

  /** gRPC reports a call that is cancelled for a timeout as one whose deadline has passed. */
  private boolean hasNextInTime(Iterator<HistoryEntry> entries, Context.CancellableContext call) {
    CompletableFuture<Boolean> answered = new CompletableFuture<>();
    var unused = answered.orTimeout(patience.toMillis(), MILLISECONDS).exceptionally(call::cancel);
    try {
      return entries.hasNext();
    } finally {
      answered.complete(true);
    }
  }
}
