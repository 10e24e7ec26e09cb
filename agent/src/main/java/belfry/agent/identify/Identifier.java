package belfry.agent.identify;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.name.ProcessNames;
import belfry.agent.identify.name.ProjectFinder;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.place.WindowSearch;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.v1.Origin;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Adds who rang, and where, to the bell that a source reported. It takes four steps:
 *
 * <ol>
 *   <li>A search reads /proc and asks the multiplexers. That may block, so it is a {@link LookUp}.
 *   <li>{@link WindowSearch} fills in the place's windows.
 *   <li>{@link Repeats} drops a second report of the same bell.
 *   <li>{@link EndedByUser} drops the end of a command that the user has just quit.
 * </ol>
 *
 * <p>The event loop owns it. A bell whose search does not end in time goes on with what its source
 * knew.
 */
public final class Identifier {
  /** We assume that a BEL takes no longer than this to get from its program to our source. */
  private static final int TRANSIT_MILLIS = 150;

  /** News waits longer than a beep for its place, as it must on a machine that swaps. */
  private static final int NEWS_LIMIT_MILLIS = 5000;

  /** A compositor's bell with no name waits this long for a hook's report, which would have one. */
  static final int HOOK_LAG_MILLIS = 100;

  private static final int MAX_NAMES = 256;

  private record TerminalLookUp(int pid, int window, LookUp<Report> report) {}

  private final ProcessNames processNames;
  private final TerminalSearch terminals;
  private final SenderSearch senders;
  private final CompositorSearch compositor;
  private final Supplier<List<Place>> workingPlaces;
  private final WindowSearch windows;
  private final Repeats repeats = new Repeats();
  private final Supplier<Desktop> desktop;
  private final Executor pool;
  private final Owner loop;
  private final Clock clock;

  /** The names of X's clients by pid, the oldest first. */
  private final Map<Integer, LookUp<String>> clientNames = new LinkedHashMap<>();

  /** Kept so that a flood of bells from one terminal shares its searches. */
  private @Nullable TerminalLookUp lastTerminal;

  /**
   * {@code workingPlaces} gives the places of the coding agents that are at work. {@code pool} runs
   * the searches, and comes from {@link LookUp#newPool}.
   */
  public Identifier(
      ProcessTable processes,
      PlaceFinder places,
      Supplier<Desktop> desktop,
      Supplier<List<Place>> workingPlaces,
      Executor pool,
      Owner loop,
      Clock clock) {
    this.desktop = desktop;
    this.workingPlaces = workingPlaces;
    this.pool = pool;
    this.loop = loop;
    this.clock = clock;
    Foreground foreground = new Foreground(processes, pid -> places.multiplexerOf(pid).isPresent());
    ProjectFinder projects = new ProjectFinder(processes);
    processNames = new ProcessNames(processes);
    terminals = new TerminalSearch(processes, places, foreground, projects);
    senders = new SenderSearch(processes, places, foreground, projects, terminals);
    compositor = new CompositorSearch(processes, terminals, new DesktopQuestions(desktop, loop));
    windows = new WindowSearch(desktop);
  }

  /** Looks up a new X client's name now, because a client may ring and exit before we can ask. */
  public void expect(int pid) {
    loop.check();
    LookUp<String> name = clientNames.remove(pid);
    if (name == null || !name.isFresh()) {
      name = lookUp(() -> processNames.program(pid));
    }
    clientNames.put(pid, name);
    if (clientNames.size() > MAX_NAMES) {
      clientNames.remove(clientNames.keySet().iterator().next());
    }
  }

  /** Calls {@code next} once, now or later. It gets nothing if this bell is dropped. */
  public void identify(Bell bell, Sender sender, Consumer<Optional<Bell>> next) {
    loop.check();
    identify(bell, sender, repeats, next);
  }

  private void identify(Bell bell, Sender sender, Repeats earlier, Consumer<Optional<Bell>> next) {
    search(
        bell,
        sender,
        report -> {
          boolean isDropped = earlier.isRepeat(report) || wasEndedByUser(report.bell());
          next.accept(isDropped ? Optional.empty() : Optional.of(report.bell()));
        });
  }

  /** For a made-up bell, which takes the same steps. No real bell may be taken to repeat it. */
  public void rehearse(Bell sample, Consumer<Bell> next) {
    loop.check();
    identify(sample, Sender.NONE, new Repeats(), found -> next.accept(found.orElseThrow()));
  }

  private boolean wasEndedByUser(Bell bell) {
    return new EndedByUser(desktop.get(), clock).explains(bell);
  }

  private void search(Bell bell, Sender sender, Consumer<Report> next) {
    Program program = bell.program();
    if (bell.origin() == Origin.ORIGIN_COMPOSITOR) {
      searchTtys(bell, next);
    } else if (sender.peer() != 0) {
      long since = earliestEpochMillis(bell);
      int limit = bell.isNews() ? NEWS_LIMIT_MILLIS : LookUp.LIMIT_MILLIS;
      new LookUp<>(() -> senders.find(bell, sender, since), limit, pool, loop, clock)
          .then(found -> next.accept(complete(bell, found)));
    } else if (program.localPid() == 0) {
      next.accept(inItsWindow(bell, Sight.ACTIVE));
    } else if (program.window() == 0) {
      nameOf(program.localPid()).then(name -> next.accept(named(bell, name.orElse(""))));
    } else if (TerminalNames.includes(program.className()) || bell.name().equals("TerminalBell")) {
      inTerminal(bell)
          .then(shared -> next.accept(complete(bell, shared.map(it -> appliedTo(bell, it)))));
    } else {
      next.accept(inItsWindow(bell, Sight.ACTIVE));
    }
  }

  private void searchTtys(Bell bell, Consumer<Report> next) {
    long since = earliestEpochMillis(bell);
    List<Place> working = workingPlaces.get();
    lookUp(() -> compositor.find(bell, since, working))
        .then(
            found -> {
              Report report = complete(bell, found);
              boolean isNamed = !report.bell().work().command().isEmpty();
              loop.after(isNamed ? 0 : HOOK_LAG_MILLIS, () -> next.accept(report));
            });
  }

  private LookUp<String> nameOf(int pid) {
    LookUp<String> known = clientNames.get(pid);
    if (known == null || known.hasFailed()) {
      expect(pid);
    }
    return requireNonNull(clientNames.get(pid));
  }

  /** The report may be that of an earlier bell from the same window. */
  private LookUp<Report> inTerminal(Bell bell) {
    int pid = bell.program().localPid();
    // A bell that names no window may have come from any window of its program.
    int window = bell.window() == 0 ? 0 : bell.program().window();
    TerminalLookUp last = lastTerminal;
    if (last == null || last.pid() != pid || last.window() != window || !last.report().isFresh()) {
      long since = earliestEpochMillis(bell);
      last =
          new TerminalLookUp(
              pid, window, lookUp(() -> terminals.ofTerminal(bell, pid, window, since)));
      lastTerminal = last;
    }
    return last.report();
  }

  private Report complete(Bell bell, Optional<Report> found) {
    // Without an answer, the bell may be from a hidden tab or pane, so it must not be in view.
    return found
        .map(report -> report.withBell(windows.fillIn(report.bell())))
        .orElseGet(() -> inItsWindow(bell, Sight.HIDDEN));
  }

  private <T> LookUp<T> lookUp(Supplier<T> search) {
    return new LookUp<>(search, pool, loop, clock);
  }

  /** The earliest moment at which the bell's program can have written it, by the wall clock. */
  private long earliestEpochMillis(Bell bell) {
    long ageMillis = NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
    return clock.epochMillis() - ageMillis - TRANSIT_MILLIS;
  }

  private static Report appliedTo(Bell bell, Report shared) {
    return shared.withBell(bell.about(shared.bell().work()).at(shared.bell().place()));
  }

  private static Report named(Bell bell, String name) {
    Program process = bell.program();
    return new Report(bell.by(Program.windowless(name, process.pid(), process.localPid())));
  }

  private static Report inItsWindow(Bell bell, Sight sight) {
    int window = bell.program().window();
    View view = new View(window, bell.window() != 0, sight);
    return new Report(window == 0 ? bell : bell.at(Place.of(view)));
  }
}
