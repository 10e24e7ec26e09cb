package belfry.agent.identify;

import belfry.agent.bell.Job;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Typed;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.name.ProjectFinder;
import belfry.agent.identify.place.Links;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.place.TerminalEmulators;
import belfry.agent.identify.process.ProcessTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Looks inward from a terminal that rang: to its tty, through multiplexers, to the command. */
final class TerminalSearch {
  private static final int MAX_DEPTH = 4;

  /** More tabs than this that may each have rung are not looked into. */
  private static final int MAX_TABS = 4;

  private final ProcessTable processes;
  private final TerminalEmulators terminals;
  private final PlaceFinder places;
  private final Foreground foreground;
  private final ProjectFinder projects;

  TerminalSearch(
      ProcessTable processes,
      TerminalEmulators terminals,
      PlaceFinder places,
      Foreground foreground,
      ProjectFinder projects) {
    this.processes = processes;
    this.terminals = terminals;
    this.places = places;
    this.foreground = foreground;
    this.projects = projects;
  }

  /** {@code named} is the window that rang, or 0 if the bell does not say. */
  Ringer ofTerminal(int terminal, int named, long rungEpochMillis) {
    List<Integer> sessions = terminals.sessions(terminal);
    int window = named == 0 ? windowByUrgency(terminal, sessions, rungEpochMillis) : named;
    List<Integer> possible = terminals.inWindow(sessions, terminal, window);
    if (possible.size() > 1) {
      possible.removeIf(leader -> !mayHaveRung(leader, rungEpochMillis));
    }
    List<Ringer> each = new ArrayList<>();
    for (int leader : possible.size() > MAX_TABS ? List.<Integer>of() : possible) {
      int own =
          window == 0
              ? terminals.windowOfSession(leader, terminals.windowOf(leader), terminal, sessions)
              : window;
      Links outer = Links.of(terminals.describe(terminal, own, sessions));
      each.add(inSession(leader, outer, rungEpochMillis, 0));
    }
    if (each.size() == 1 || (!each.isEmpty() && showOneWindow(each))) {
      // A hook runs for each window that shows the bell, though urgency points at only one.
      return each.get(0)
          .by(terminal + " " + named, window == named ? each.size() : sessions.size());
    }
    boolean plain =
        each.size() == possible.size()
            && each.stream().allMatch(ringer -> ringer.links().label().isEmpty());
    boolean typed =
        each.stream().anyMatch(ringer -> ringer.links().typed() != Typed.NO)
            && terminals.hasFocusAndNoUrgency(terminal);
    return new Ringer(
        0,
        Job.NONE,
        Links.of(terminals.describe(terminal, window, sessions))
            .inside("", plain ? Sight.ACTIVE : Sight.IN_SOME_TAB)
            .withTyped(typed ? Typed.PERHAPS_IN_FOCUS : Typed.NO));
  }

  /** For a bell that a multiplexer's server reports by itself. */
  Ringer ofPane(Multiplexer.Inside pane, long rungEpochMillis) {
    return inPane(pane, Links.NONE, rungEpochMillis, 0);
  }

  /** A window may have asked for attention for another reason, so its tty must agree. */
  private int windowByUrgency(int terminal, List<Integer> sessions, long rungEpochMillis) {
    int window = terminals.windowByUrgency(terminal);
    return window != 0
            && terminals.inWindow(sessions, terminal, window).stream()
                .anyMatch(leader -> mayHaveRung(leader, rungEpochMillis))
        ? window
        : 0;
  }

  private boolean mayHaveRung(int leader, long rungEpochMillis) {
    return processes.mayHaveOutput(
        processes.stat(leader).tty(), rungEpochMillis - Multiplexer.TRANSIT_MILLIS);
  }

  private Ringer inSession(int leader, Links outer, long rungEpochMillis, int depth) {
    Foreground.Command command = foreground.ofSession(leader);
    Optional<Multiplexer> multiplexer = places.multiplexerOf(command.pid());
    if (multiplexer.isPresent() && depth < MAX_DEPTH) {
      Multiplexer.Inside pane = multiplexer.get().ringerBehind(command.pid(), rungEpochMillis);
      return inPane(pane, outer, rungEpochMillis, depth);
    }
    Links own = outer.onTty(processes.stat(leader).tty());
    // The bell was the last word of the command before.
    if (processes.isNewAndSilent(command.pid(), rungEpochMillis - Multiplexer.TRANSIT_MILLIS)
        && processes.children(command.pid()).isEmpty()) {
      return new Ringer(0, Job.NONE.named("", command.dir()), own);
    }
    boolean isSsh = command.name().equals("ssh");
    String label = isSsh ? Ssh.label(processes.arguments(command.pid())) : "";
    return new Ringer(
        0,
        projects.withProject(Job.NONE.named(command.name(), command.dir())),
        own.inside(label, Sight.ACTIVE).withTyped(typedTo(command.pid(), rungEpochMillis)),
        0,
        isSsh ? Ssh.passedOn(command.pid(), "") : Ringer.PassedOn.NEVER);
  }

  private Ringer inPane(Multiplexer.Inside pane, Links outer, long rungEpochMillis, int depth) {
    Links links =
        pane.pane().isPresent() ? places.around(pane) : outer.inside(pane.label(), Sight.HIDDEN);
    Ringer inner =
        pane.leader() == 0
            ? new Ringer(0, Job.NONE, links.withTyped(typedToAny(pane, rungEpochMillis)))
            : inSession(pane.leader(), links, rungEpochMillis, depth + 1);
    Set<String> windows = new HashSet<>(pane.windows());
    windows.addAll(inner.passedOn().windows());
    return new Ringer(0, inner.job(), inner.links(), 0, new Ringer.PassedOn(windows, "", 1));
  }

  private Typed typedTo(int pid, long rungEpochMillis) {
    return processes.typedTo(pid, rungEpochMillis - Multiplexer.TRANSIT_MILLIS);
  }

  /** For a bell that may be from any of several panes, one of which gets the keys. */
  private Typed typedToAny(Multiplexer.Inside panes, long rungEpochMillis) {
    for (Multiplexer.Client client : panes.clients()) {
      if (client.sight() == Sight.ACTIVE && typedTo(client.pid(), rungEpochMillis) != Typed.NO) {
        return Typed.PERHAPS;
      }
    }
    return Typed.NO;
  }

  /** Tabs that all show one window of a multiplexer need not be told apart. */
  private static boolean showOneWindow(List<Ringer> tabs) {
    return tabs.stream().allMatch(tab -> tab.passedOn().mayBeSameBellAs(tabs.get(0).passedOn()));
  }
}
