package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.Tty;
import belfry.agent.bell.View;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.place.TerminalEmulators.Emulator;
import belfry.agent.identify.process.ProcessTable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Finds the place of a process by looking outward: to its tty, to the pane that holds the tty, to
 * the clients that show the pane, and to their terminals. Its methods block. A {@link WindowSearch}
 * fills in the windows afterwards.
 */
public final class PlaceFinder {
  private static final int MAX_DEPTH = 6;

  private final ProcessTable processes;
  private final List<Multiplexer> multiplexers;
  private final TerminalEmulators emulators;

  /** {@code seat} names the agent's display, as {@link belfry.common.paths.Sockets#seat} does. */
  public PlaceFinder(
      ProcessTable processes,
      List<Multiplexer> multiplexers,
      List<TabbedTerminal> tabbed,
      NativeWindows windows,
      String seat) {
    this.processes = processes;
    this.multiplexers = multiplexers;
    emulators = new TerminalEmulators(processes, tabbed, windows, seat);
  }

  /** {@code window} is the one that the process claims, or 0 for the one in its environment. */
  public Place around(int pid, int window) {
    int claimed = window == 0 ? emulators.windowInEnvironment(pid) : window;
    return outward(pid, claimed, 0).onTty(ttyOf(pid));
  }

  /** The place of a pane, with the terminals of all the clients that can show it. */
  public Place around(Multiplexer.PaneFacts pane) {
    return outward(pane, 0);
  }

  public Tty ttyOf(int pid) {
    return new Tty(processes.stat(pid).tty());
  }

  /** The ttys and windows that a process holds now, as a terminal emulator does. */
  public Emulator emulator(int pid) {
    return emulators.of(pid);
  }

  /** Asks a terminal anew how it shows its tab. */
  Terminal askAgain(Terminal terminal) {
    int window = terminal.view().exact() ? terminal.view().window() : 0;
    return emulators.of(terminal.pid()).showing(terminal.tab(), window);
  }

  /** The multiplexer that a process is a server or a client of. */
  public Optional<Multiplexer> multiplexerOf(int pid) {
    String name = processes.name(pid);
    for (Multiplexer multiplexer : multiplexers) {
      if (multiplexer.isCalled(name)) {
        return Optional.of(multiplexer);
      }
    }
    return Optional.empty();
  }

  /** Whether a multiplexer's bell hook rings with that class. */
  public boolean isMultiplexerHook(String className) {
    return multiplexers.stream().anyMatch(one -> one.hasBellHook() && one.isCalled(className));
  }

  /** As {@link Multiplexer#show}, by whichever multiplexer holds the pane. */
  Optional<Multiplexer.Shown> show(Pane pane, IntPredicate hasWindow) {
    return multiplexers.stream().flatMap(one -> one.show(pane, hasWindow).stream()).findFirst();
  }

  /** As {@link Multiplexer#survey}, by whichever multiplexer holds the pane. */
  Optional<Multiplexer.Survey> survey(Pane pane) {
    return multiplexers.stream().flatMap(one -> one.survey(pane).stream()).findFirst();
  }

  private Place outward(int pid, int claimedWindow, int depth) {
    ProcessTable.Stat stat = processes.stat(pid);
    if (stat.tty() == 0 || depth == MAX_DEPTH) {
      // Inside a multiplexer, WINDOWID is the window that the server began in, which may be wrong.
      if (claimedWindow == 0 || isInUnseenMultiplexer(pid, 0)) {
        return Place.UNKNOWN;
      }
      return Place.of(new View(claimedWindow, true, Sight.ACTIVE));
    }
    int leader = stat.session();
    int holder = processes.stat(leader).parent();
    Optional<Multiplexer> multiplexer = multiplexerOf(holder);
    if (multiplexer.isPresent()) {
      return outward(multiplexer.get().paneOf(holder, leader), depth);
    }
    Place place =
        Foreground.isRelay(processes.name(holder))
            ? outward(holder, claimedWindow, depth + 1)
            : inTerminal(holder, leader, claimedWindow, depth);
    return isInUnseenMultiplexer(pid, holder) ? place.seenAs(Sight.HIDDEN) : place;
  }

  private Place outward(Multiplexer.PaneFacts pane, int depth) {
    Place place = Place.UNKNOWN;
    for (Multiplexer.Client client : pane.clients()) {
      int window = emulators.windowInEnvironment(client.pid());
      Place shown = outward(client.pid(), window, depth + 1).seenAs(client.sight());
      place =
          place.orIn(client.focused() ? shown.withEachTerminal(Terminal::reportingFocus) : shown);
    }
    return place.inside(pane.label()).inPane(pane.pane());
  }

  /** {@code holder} is the process that holds the tty whose first process is {@code leader}. */
  private Place inTerminal(int holder, int leader, int claimedWindow, int depth) {
    Emulator terminal = emulators.of(holder);
    int window = terminal.windowOf(leader, claimedWindow);
    Place place = Place.of(terminal.showing(leader, window));
    if (window != 0 || terminal.isKnownTerminal()) {
      return place;
    }
    // The holder is some other program, such as an editor, and may have hidden the tty. It may have
    // a window of its own, or be running in a terminal itself.
    int editor = frontEndOf(holder);
    ProcessTable.Stat stat = processes.stat(editor);
    if (stat.tty() == 0 || !stat.isInForeground()) {
      return place.seenAs(Sight.IN_SOME_TAB);
    }
    Place outer = outward(editor, emulators.windowInEnvironment(editor), depth + 1);
    return place.orIn(outer).seenAs(Sight.HIDDEN);
  }

  /** Neovim's ttys are held by a second process of the same name, which has no tty of its own. */
  private int frontEndOf(int holder) {
    ProcessTable.Stat stat = processes.stat(holder);
    boolean isBackEnd =
        stat.tty() == 0 && processes.name(stat.parent()).equals(processes.name(holder));
    return isBackEnd ? stat.parent() : holder;
  }

  /**
   * Whether a process's environment says that it is inside a multiplexer which the process tree did
   * not show. A variable that it merely inherited from its tty's {@code holder} does not count.
   */
  private boolean isInUnseenMultiplexer(int pid, int holder) {
    if (multiplexerOf(pid).isPresent()) {
      // A client may have the same variable only to tell it which server to use.
      return false;
    }
    for (Multiplexer multiplexer : multiplexers) {
      for (String name : multiplexer.variables()) {
        String value = processes.variable(pid, name);
        if (!value.isEmpty() && !value.equals(processes.variable(holder, name))) {
          return true;
        }
      }
    }
    return false;
  }
}
