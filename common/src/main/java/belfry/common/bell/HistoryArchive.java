package belfry.common.bell;

import belfry.v1.HistoryEntry;
import java.util.function.Predicate;

/** Bells that are kept on disk. */
public interface HistoryArchive {
  /** Queues an entry to be written. It never blocks. */
  void add(HistoryEntry entry);

  /** Returns once the log has been given the bells of the earlier run. */
  void awaitRestored();

  /**
   * Gives {@code reader} each entry from that time on, oldest first, until it returns false. An
   * empty {@code agent} means any.
   */
  void read(long sinceUnixMillis, String agent, Predicate<HistoryEntry> reader);
}
