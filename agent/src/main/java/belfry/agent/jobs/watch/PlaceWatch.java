package belfry.agent.jobs.watch;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.toSet;

import belfry.agent.bell.Place;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.Tty;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.place.PaneSearch;
import belfry.agent.identify.place.WindowSearch;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.Jobs;
import belfry.agent.jobs.State;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.posix.Inotify;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the jobs' places, and tells the jobs when one is seen, typed at, moved or closed.
 *
 * <p>It looks at them all whenever something may have changed: a window's focus has moved, a job's
 * tty has been read, or a multiplexer has drawn on a client's tty, since a multiplexer announces
 * nothing. Nor does a terminal announce a change of tab, so it is asked each second while it has
 * the focus. The event loop owns this class, and multiplexers and terminals are asked on other
 * threads.
 */
public final class PlaceWatch {
  private static final Logger LOG = LoggerFactory.getLogger(PlaceWatch.class);

  /**
   * The least time between looks for a multiplexer's drawing, since a busy pane draws all the time.
   */
  private static final int DRAW_GAP_MILLIS = 1000;

  /** Gives a multiplexer time to finish drawing, and a burst of changes time to share one look. */
  private static final int DELAY_MILLIS = 30;

  /** For the panes that no drawing would tell us of. */
  private static final int POLL_MILLIS = 2000;

  private static final int TAB_POLL_MILLIS = 1000;

  private final JobBoard board;
  private final PaneSearch search;
  private final Supplier<Desktop> desktop;
  private final Owner loop;
  private final Clock clock;
  private final Executor pool;
  private final TtyWatch closings;
  private final TtyWatch reads;
  private final TtyWatch drawings;

  /** One for the notice that each waiting job shows, by its bell's stamp. */
  private final Map<Stamp, Approach> approaches = new HashMap<>();

  private Set<Tty> clients = Set.of();
  private Runnable cancelLook = () -> {};
  private long dueMillis = Long.MAX_VALUE;
  private long lookedMillis = Long.MIN_VALUE / 2;
  private boolean isLooking;

  /** {@code pool} is this class's own, so that a hung multiplexer holds up no other work. */
  public PlaceWatch(
      JobBoard board,
      PaneSearch search,
      Supplier<Desktop> desktop,
      Executor pool,
      EventLoop loop,
      Clock clock) {
    this.board = board;
    this.search = search;
    this.desktop = desktop;
    this.pool = pool;
    this.loop = loop;
    this.clock = clock;
    closings = new TtyWatch(loop, Inotify.REMOVED, tty -> close(place -> place.tty().equals(tty)));
    reads = new TtyWatch(loop, Inotify.READ, this::read);
    drawings =
        new TtyWatch(loop, Inotify.WRITTEN, tty -> lookIn(lookedMillis + DRAW_GAP_MILLIS - now()));
  }

  public void follow(Jobs jobs) {
    loop.check();
    closings.watch(ttysOf(jobs.listed().stream()));
    Set<Stamp> stamps = jobs.waiting().stream().map(job -> job.bell().stamp()).collect(toSet());
    boolean changed = !stamps.equals(approaches.keySet());
    approaches.keySet().retainAll(stamps);
    stamps.forEach(stamp -> approaches.computeIfAbsent(stamp, any -> new Approach(now())));
    if (changed || jobs.listed().stream().anyMatch(job -> job.place().isUnanswered())) {
      lookIn(0);
    }
  }

  /** Called when a watched window gets or loses the focus, or closes. */
  public void windowChanged(int window) {
    loop.check();
    closeWindows(id -> id == window && desktop.get().programOf(window).isEmpty());
    for (Job job : board.jobs().waiting()) {
      if (job.place().isShownIn(window)) {
        approachTo(job).focusMoved(now());
      }
    }
    lookIn(0);
  }

  /** Ends the jobs whose whole place is such a window. A tty or a pane is watched for itself. */
  public void closeWindows(IntPredicate closed) {
    close(
        place ->
            place.isOnlyAWindow()
                && place.views().stream().allMatch(view -> closed.test(view.window())));
  }

  /**
   * Looks now, and returns the jobs after that. It blocks, so it must not run on the event loop.
   */
  public Jobs refresh() {
    List<Job> asked = loop.call(() -> board.jobs().listed());
    PaneSearch.Result panes = search.find(placesToAsk(asked));
    return loop.call(
        () -> {
          judge(asked, panes);
          return board.jobs();
        });
  }

  private void close(Predicate<Place> closed) {
    for (Job job : board.jobs().all()) {
      if (closed.test(job.place())) {
        board.apply(job.key(), JobEvent.What.PLACE_CLOSED);
      }
    }
  }

  private void read(Tty tty) {
    LOG.debug("read: {}", tty);
    for (Job job : board.jobs().waiting()) {
      if (job.place().tty().equals(tty)) {
        approachTo(job).read(now());
      }
    }
    lookIn(0);
  }

  /** Makes sure that a look begins within that time, or as soon as the present one has ended. */
  private void lookIn(long millis) {
    long wait = Math.max(DELAY_MILLIS, millis);
    if (now() + wait < dueMillis) {
      dueMillis = now() + wait;
      cancelLook.run();
      cancelLook = loop.after(wait, this::look);
    }
  }

  private void look() {
    if (isLooking) {
      return;
    }
    dueMillis = Long.MAX_VALUE;
    lookedMillis = now();
    List<Job> asked = board.jobs().listed();
    List<Place> places = placesToAsk(asked);
    if (places.isEmpty()) {
      judge(asked, PaneSearch.Result.NONE);
      return;
    }
    isLooking = true;
    // Watch before asking, or something drawn just after the answer would be missed.
    drawings.watch(clients);
    pool.execute(
        () -> {
          PaneSearch.Result found = search.find(places);
          loop.execute(() -> endLook(asked, found));
        });
  }

  private void endLook(List<Job> asked, PaneSearch.Result found) {
    isLooking = false;
    if (dueMillis <= now()) {
      dueMillis = Long.MAX_VALUE;
      lookIn(0);
    }
    judge(asked, found);
  }

  /** {@code asked} are the jobs as the search began. One that has had news since is left alone. */
  private void judge(List<Job> asked, PaneSearch.Result panes) {
    Jobs before = board.jobs();
    // Watch before asking, or a move of the focus just after the answer would be missed.
    watchWindows(before.waiting());
    for (Job then : asked) {
      before
          .find(then.key())
          .filter(job -> job.bell().stamp().equals(then.bell().stamp()))
          .ifPresent(job -> judge(job, then.place(), panes));
    }
    List<Job> waiting = board.jobs().waiting();
    boolean waitsInAPane = waiting.stream().anyMatch(job -> job.place().pane().isPresent());
    clients = waitsInAPane ? panes.clients() : Set.of();
    drawings.watch(clients);
    reads.watch(ttysOf(waiting.stream().filter(Job::isEndedByKeys)));
    watchWindows(waiting);
  }

  /** A tab may turn out to be in any window of its terminal. */
  private void watchWindows(List<Job> waiting) {
    Set<Integer> windows = new HashSet<>();
    for (Job job : waiting) {
      for (Terminal terminal : job.place().terminals()) {
        if (terminal.canBeAsked()) {
          windows.addAll(desktop.get().windowsOf(terminal.pid()));
        }
      }
    }
    if (!windows.isEmpty() && windows.contains(desktop.get().focusedWindow())) {
      lookIn(TAB_POLL_MILLIS);
    }
    waiting.forEach(job -> job.place().views().forEach(view -> windows.add(view.window())));
    desktop.get().watchFocus(windows);
  }

  /** {@code asked} is the job's place as the search began. */
  private void judge(Job job, Place asked, PaneSearch.Result panes) {
    PaneSearch.Found found = panes.found().get(asked);
    if (!asked.canBeFoundAgain()) {
      judgeApproach(job, job.place().isOnlyAWindow() && hasFocus(job.place()));
    } else if (panes.closed().contains(asked)) {
      board.apply(job.key(), JobEvent.What.PLACE_CLOSED);
    } else if (found == null) {
      // A multiplexer that does not answer has told us nothing, so the job stays as it is.
      lookIn(POLL_MILLIS);
    } else {
      Place place = new WindowSearch(desktop).fillIn(found.place());
      board.apply(new JobEvent.Moved(job.key(), place));
      judgeApproach(job.at(place), found.onShow() && hasNoWindowToAsk(place));
      // A client that attaches draws on no tty that we watch, and must not be taken for an answer.
      if (job.state() == State.ATTENTION && place.terminals().isEmpty()) {
        lookIn(POLL_MILLIS);
      }
    }
  }

  private void judgeApproach(Job job, boolean isOnShow) {
    if (!job.state().waits()) {
      return;
    }
    Place place = job.place();
    Approach.Nearness nearness = isOnShow ? Approach.Nearness.ON_SHOW : Approach.Nearness.ELSEWHERE;
    if (place.isInView(desktop.get()::hasFocus)) {
      nearness = Approach.Nearness.IN_VIEW;
    }
    List<View> views = place.terminals().stream().map(Terminal::view).toList();
    Approach approach = approachTo(job);
    Optional<JobEvent.What> done =
        approach.look(new Approach.Look(nearness, views, hasFocus(place)), now());
    LOG.debug("look: {} is {}; {}", place.label(), nearness, done);
    done.ifPresent(what -> board.apply(job.key(), what));
    if (done.isEmpty() && approach.isNear() && job.state() != State.ATTENTION) {
      lookIn(Approach.SEEN_MILLIS);
    }
  }

  private Approach approachTo(Job job) {
    return approaches.computeIfAbsent(job.bell().stamp(), any -> new Approach(now()));
  }

  private boolean hasFocus(Place place) {
    return place.views().stream().anyMatch(desktop.get()::hasFocus);
  }

  private static boolean hasNoWindowToAsk(Place place) {
    return place.views().isEmpty()
        && place.terminals().stream().noneMatch(Terminal::isInAHiddenTab);
  }

  private static List<Place> placesToAsk(List<Job> jobs) {
    return jobs.stream().map(Job::place).filter(Place::canBeFoundAgain).toList();
  }

  private static Set<Tty> ttysOf(Stream<Job> jobs) {
    return jobs.map(job -> job.place().tty()).collect(toSet());
  }

  private long now() {
    return NANOSECONDS.toMillis(clock.nanos());
  }
}
