package belfry.agent.identify;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Typed;
import belfry.agent.bell.Work;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.name.ProjectFinder;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.place.TerminalEmulators.Emulator;
import belfry.agent.identify.process.ProcessTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Finds the command behind a terminal's BEL. It looks inward from the terminal to a tty, and
 * through any multiplexers to the command in the foreground. It blocks.
 *
 * <p>A terminal does not say which tab rang, and a multiplexer does not say which pane. A BEL is
 * output, though, so a tty that has been quiet did not ring. If several ttys remain, the bell gets
 * no name.
 *
 * <p>In each method, {@code since} is the earliest moment at which the BEL can have been written,
 * in milliseconds since the epoch.
 */
final class TerminalSearch {
  /** How many multiplexers may be inside each other. */
  private static final int MAX_DEPTH = 4;

  /** If more tabs than this may have rung, searching them all would delay the bell too long. */
  private static final int MAX_TABS = 4;

  private final ProcessTable processes;
  private final PlaceFinder places;
  private final Foreground foreground;
  private final ProjectFinder projects;

  TerminalSearch(
      ProcessTable processes, PlaceFinder places, Foreground foreground, ProjectFinder projects) {
    this.processes = processes;
    this.places = places;
    this.foreground = foreground;
    this.projects = projects;
  }

  /** {@code namedWindow} is the window that rang, or 0 if the bell does not say. */
  Report ofTerminal(Bell bell, int pid, int namedWindow, long since) {
    Emulator terminal = places.emulator(pid);
    int window = namedWindow == 0 ? windowByUrgency(terminal, since) : namedWindow;
    List<Integer> leaders = new ArrayList<>(terminal.sessionsIn(window));
    if (leaders.size() > 1) {
      leaders.removeIf(leader -> !processes.mayHaveOutput(leader, since));
    }
    if (leaders.size() > 1 && terminal.seemsToRingInFocus()) {
      leaders = beingTypedAt(leaders, since);
    }
    Report report = among(bell, terminal, window, leaders, since);
    // A terminal runs its hook for each window that shows the BEL, though only one becomes urgent.
    int copies = window == namedWindow ? leaders.size() : terminal.sessions().size();
    return report.by(pid + " " + namedWindow, copies);
  }

  /** For a BEL that a terminal reported by starting the process {@code hook}. */
  Report ofHook(Bell bell, int pid, int hook, long since) {
    Emulator terminal = places.emulator(pid);
    List<Integer> named = terminal.sessionsOfHook(hook);
    return named.size() == 1
        ? among(bell, terminal, 0, named, since).by("tab " + named.get(0), 1)
        : ofTerminal(bell, pid, 0, since);
  }

  /** For a compositor's bell, which came from one of those sessions of that terminal. */
  Report ofSessions(Bell bell, int pid, List<Integer> leaders, long since) {
    return among(bell, places.emulator(pid), 0, leaders, since).by("compositor", leaders.size());
  }

  /** For a BEL that a multiplexer's server reported through its own hook. */
  Report ofPane(Bell bell, Multiplexer.PaneFacts pane, long since) {
    return inPane(bell.about(Work.NONE).at(Place.UNKNOWN), pane, since, 0);
  }

  private Report among(
      Bell bell, Emulator terminal, int window, List<Integer> leaders, long since) {
    Bell nameless = bell.about(Work.NONE);
    if (leaders.size() > MAX_TABS) {
      return new Report(nameless.at(terminal.place(window).seenAs(Sight.IN_SOME_TAB)));
    }
    List<Report> tabs = new ArrayList<>();
    for (int leader : leaders) {
      Place tab =
          Place.of(terminal.showing(leader, window == 0 ? terminal.windowOf(leader) : window));
      tabs.add(inSession(nameless.at(tab), leader, since, 0));
    }
    return areOneSource(tabs)
        ? tabs.get(0)
        : new Report(nameless.at(inOneOf(tabs, terminal, window)));
  }

  /** A window may be urgent for another reason, so one of its ttys must also have had output. */
  private int windowByUrgency(Emulator terminal, long since) {
    int window = terminal.windowByUrgency();
    boolean confirmed =
        window != 0
            && terminal.sessionsIn(window).stream()
                .anyMatch(leader -> processes.mayHaveOutput(leader, since));
    return confirmed ? window : 0;
  }

  /** The one session that has just had a key, or else all of them. */
  private List<Integer> beingTypedAt(List<Integer> leaders, long since) {
    List<Integer> typed =
        leaders.stream().filter(pid -> processes.typedTo(pid, since) == Typed.JUST_NOW).toList();
    return typed.size() == 1 ? typed : leaders;
  }

  /** Whether there is one tab, or they all show the same window of a multiplexer. */
  private static boolean areOneSource(List<Report> tabs) {
    if (tabs.size() <= 1) {
      return tabs.size() == 1;
    }
    return tabs.stream().allMatch(tabs.get(0)::mayBeSameBellAs);
  }

  /**
   * The place of a BEL that may be from any of these tabs. If one of them holds a multiplexer or an
   * ssh, what rang may be out of sight even when the window has the focus.
   */
  private static Place inOneOf(List<Report> tabs, Emulator terminal, int window) {
    Place place = terminal.place(window);
    if (tabs.stream().anyMatch(tab -> !tab.bell().place().label().isEmpty())) {
      place = place.seenAs(Sight.IN_SOME_TAB);
    }
    return place;
  }

  /** The bell comes with the outer links of its place, and this adds the inner ones. */
  private Report inSession(Bell bell, int leader, long since, int depth) {
    Foreground.Command command = foreground.ofSession(leader);
    int pid = command.pid();
    Optional<Multiplexer> multiplexer = places.multiplexerOf(pid);
    if (multiplexer.isPresent() && depth < MAX_DEPTH) {
      return inPane(bell, multiplexer.get().ringerBehind(pid, since), since, depth);
    }
    Place place = bell.place().onTty(places.ttyOf(leader));
    if (processes.isNewAndSilent(pid, since) && processes.children(pid).isEmpty()) {
      // This command has written nothing yet, so the BEL came from the one that has just ended.
      return new Report(bell.about(Work.NONE.named("", command.dir())).at(place));
    }
    Work work = projects.withProject(Work.NONE.named(command.name(), command.dir()));
    place = place.withTyped(processes.typedTo(pid, since));
    if (command.name().equals("ssh")) {
      Place farEnd = place.inside(Ssh.label(processes.arguments(pid)));
      return new Report(bell.about(work).at(farEnd), Ssh.farWindows(pid));
    }
    return new Report(bell.about(work).at(place));
  }

  private Report inPane(Bell bell, Multiplexer.PaneFacts pane, long since, int depth) {
    Place place =
        pane.pane().isPresent()
            ? places.around(pane)
            : bell.place().inside(pane.label()).seenAs(Sight.HIDDEN);
    if (pane.leader() == 0) {
      return new Report(bell.at(place.withTyped(typedToAny(pane, since))), pane.windows());
    }
    Report inner = inSession(bell.at(place), pane.leader(), since, depth + 1);
    Set<String> windows = new HashSet<>(pane.windows());
    windows.addAll(inner.windows());
    return new Report(inner.bell(), windows);
  }

  /** Several panes may have rung. A client's keys go to one of them, but perhaps not the ringer. */
  private Typed typedToAny(Multiplexer.PaneFacts panes, long since) {
    for (Multiplexer.Client client : panes.clients()) {
      if (client.sight() == Sight.ACTIVE && processes.typedTo(client.pid(), since) != Typed.NO) {
        return Typed.PERHAPS;
      }
    }
    return Typed.NO;
  }
}
