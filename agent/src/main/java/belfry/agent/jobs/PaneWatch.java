package belfry.agent.jobs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Tty;
import belfry.agent.identify.place.PaneSearch;
import belfry.agent.identify.place.WindowSearch;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.common.Pools;
import belfry.common.posix.Inotify;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/**
 * Takes an entry off the list when the user turns to its pane, or the pane closes. A multiplexer
 * announces neither, but both make it draw on a client's tty. So we watch those ttys, and ask the
 * multiplexer only after it has drawn something. The event loop owns this class, and the asking is
 * done on other threads.
 */
final class PaneWatch {
  /** The least time between two looks, since a busy pane draws all the time. */
  private static final int GAP_MILLIS = 1000;

  /** Gives the multiplexer time to finish drawing. */
  private static final int DELAY_MILLIS = 50;

  /** How near the user is to a pane. Any step nearer counts as a visit. */
  private enum Nearness {
    ELSEWHERE,
    /** A client has the pane in front, but we know no window of that client. */
    ON_SHOW,
    IN_VIEW
  }

  private final WaitingList list;
  private final PaneSearch search;
  private final WindowSearch windows;
  private final EventLoop loop;
  private final Clock clock;
  private final TtyWatch clients;

  /** A pool of its own, so that a hung multiplexer holds up no other work. */
  private final Executor pool = Pools.work(4, WaitingList.MAX_ENTRIES);

  private final Map<WaitingBell, Nearness> lastSeen = new HashMap<>();
  private List<WaitingBell> inPanes = List.of();
  private Set<Tty> lastClients = Set.of();

  /** Another look is needed, and has not yet begun. */
  private boolean due;

  private boolean looking;
  private long nextLookNanos;

  PaneWatch(
      WaitingList list, PaneSearch search, WindowSearch windows, EventLoop loop, Clock clock) {
    this.list = list;
    this.search = search;
    this.windows = windows;
    this.loop = loop;
    this.clock = clock;
    clients = new TtyWatch(loop, Inotify.WRITTEN, tty -> lookSoon());
    nextLookNanos = clock.nanos();
  }

  void follow(List<WaitingBell> entries) {
    loop.check();
    inPanes = entries.stream().filter(entry -> entry.place().pane().isPresent()).toList();
    lastSeen.keySet().retainAll(inPanes);
    if (inPanes.isEmpty()) {
      clients.watch(Set.of());
    } else {
      lookSoon();
    }
  }

  /**
   * Asks the multiplexers, and returns the entries that remain. It blocks, so it must not run on
   * the event loop.
   */
  List<WaitingBell> currentEntries() {
    List<WaitingBell> asked = loop.call(list::entries);
    List<Pane> panes = asked.stream().flatMap(entry -> entry.place().pane().stream()).toList();
    PaneSearch.Result result = search.find(panes);
    return loop.call(() -> apply(result, asked));
  }

  /** Runs {@code task} unless the user turns out to have gone to the entry's pane meanwhile. */
  void ifStillWaiting(WaitingBell entry, Runnable task) {
    loop.check();
    Runnable ifListed =
        () -> {
          if (list.entries().contains(entry)) {
            task.run();
          }
        };
    if (entry.place().pane().isPresent()) {
      refreshThen(ifListed);
    } else {
      ifListed.run();
    }
  }

  /** {@code next} runs on the event loop, whether or not the multiplexers could be asked. */
  private void refreshThen(Runnable next) {
    try {
      pool.execute(
          () -> {
            try {
              currentEntries();
            } finally {
              loop.execute(next);
            }
          });
    } catch (RejectedExecutionException full) {
      loop.execute(next);
    }
  }

  private void lookSoon() {
    if (!due && !looking) {
      loop.after(
          Math.max(DELAY_MILLIS, NANOSECONDS.toMillis(nextLookNanos - clock.nanos())), this::look);
    }
    due = true;
  }

  private void look() {
    due = false;
    if (!inPanes.isEmpty()) {
      looking = true;
      nextLookNanos = clock.nanos() + MILLISECONDS.toNanos(GAP_MILLIS);
      // Watch before asking, or something drawn just after the answer would be missed.
      clients.watch(lastClients);
      refreshThen(this::endLook);
    }
  }

  private void endLook() {
    looking = false;
    if (due) {
      due = false;
      lookSoon();
    }
  }

  /** {@code asked} is the list as it was when the search began. Later entries are left alone. */
  private List<WaitingBell> apply(PaneSearch.Result result, List<WaitingBell> asked) {
    for (WaitingBell entry : List.copyOf(inPanes)) {
      Pane pane = entry.place().pane().orElseThrow();
      PaneSearch.Found found = result.found().get(pane);
      if (asked.contains(entry)
          && (result.closed().contains(pane) || (found != null && isVisited(entry, found)))) {
        list.remove(entry::equals);
      }
    }
    lastClients = inPanes.isEmpty() ? Set.of() : result.clients();
    clients.watch(lastClients);
    return list.entries();
  }

  /** Records where the pane is now, and says whether the user has come nearer to it. */
  private boolean isVisited(WaitingBell entry, PaneSearch.Found found) {
    Place place = windows.fillIn(found.place());
    Nearness now = Nearness.ELSEWHERE;
    if (list.isInView(entry.shownAs(place))) {
      now = Nearness.IN_VIEW;
    } else if (found.onShow() && place.views().isEmpty()) {
      now = Nearness.ON_SHOW;
    }
    // If the labels differ, the bell may have rung behind an ssh or a screen in the pane. The pane
    // may then have been in view all along, so only turning to it later counts as a visit.
    boolean nested = !entry.place().label().equals(place.label());
    Nearness before = lastSeen.getOrDefault(entry, nested ? Nearness.IN_VIEW : Nearness.ON_SHOW);
    lastSeen.put(entry, now);
    if (!nested) {
      list.showAs(entry, place);
    }
    return now.compareTo(before) > 0;
  }
}
