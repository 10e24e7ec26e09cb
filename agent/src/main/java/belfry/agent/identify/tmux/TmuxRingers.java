package belfry.agent.identify.tmux;

import belfry.agent.identify.process.ProcessTable;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Works out which panes a BEL may have come from, since tmux does not say.
 *
 * <p>tmux flags a hidden window that has rung, and keeps the flag until the window is visited. It
 * never flags the current window. A BEL is also output, so it updates its window's time of
 * activity. The candidates are therefore the recently active windows that are flagged or current,
 * and a window whose flag is new beats the others. Within those windows, we keep the panes whose
 * ttys have just had output.
 */
final class TmuxRingers {

  private static final int MAX_SESSIONS = 64;

  private final ProcessTable processes;

  /**
   * The windows that were flagged at each session's last bell. It has a lock because several
   * searches may run at once, and each needs it before it can go on.
   */
  @GuardedBy("this")
  private final Map<String, Set<String>> flagged = new HashMap<>();

  TmuxRingers(ProcessTable processes) {
    this.processes = processes;
  }

  /** {@code window} is empty unless tmux has said which one rang. */
  List<TmuxListing.Row> possible(TmuxListing listing, String session, String window, long since) {
    List<TmuxListing.Row> rows = listing.where(row -> row.ids().session().equals(session));
    Set<String> before = remember(listing.serverPid() + session, rows);
    if (window.isEmpty()) {
      List<TmuxListing.Row> recent =
          filter(
              rows, row -> (row.flagged() || row.current()) && row.activeSeconds() >= since / 1000);
      rows =
          recent.isEmpty()
              ? rows
              : preferring(recent, row -> row.flagged() && !before.contains(row.ids().window()));
    } else {
      rows = listing.panesOf(session, window);
    }
    return rows.size() < 2
        ? rows
        : preferring(rows, row -> processes.mayHaveOutput(row.leader(), since));
  }

  /** Records which windows are flagged now, and returns those that were flagged the last time. */
  private synchronized Set<String> remember(String session, List<TmuxListing.Row> rows) {
    if (flagged.size() > MAX_SESSIONS) {
      flagged.clear();
    }
    Set<String> now = new HashSet<>();
    filter(rows, TmuxListing.Row::flagged).forEach(row -> now.add(row.ids().window()));
    return Objects.requireNonNullElse(flagged.put(session, now), Set.of());
  }

  /** The rows that pass the test, or all of them if none does. */
  private static List<TmuxListing.Row> preferring(
      List<TmuxListing.Row> rows, Predicate<TmuxListing.Row> test) {
    List<TmuxListing.Row> passed = filter(rows, test);
    return passed.isEmpty() ? rows : passed;
  }

  private static List<TmuxListing.Row> filter(
      List<TmuxListing.Row> rows, Predicate<TmuxListing.Row> test) {
    return rows.stream().filter(test).toList();
  }
}
