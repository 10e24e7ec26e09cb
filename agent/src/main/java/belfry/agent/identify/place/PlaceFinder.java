package belfry.agent.identify.place;

import belfry.agent.bell.Sight;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.process.ProcessTable;
import java.util.List;
import java.util.Optional;

/**
 * Looks outward from a process: to its tty, a multiplexer's pane and clients, and their terminals.
 */
public final class PlaceFinder {
  private static final int MAX_DEPTH = 6;

  /** A multiplexer tells its programs that they are inside it by one of these. */
  private static final List<String> MULTIPLEXER_VARIABLES = List.of("TMUX", "STY", "ZELLIJ");

  private final ProcessTable processes;
  private final List<Multiplexer> multiplexers;
  private final TerminalEmulators terminals;

  public PlaceFinder(
      ProcessTable processes, List<Multiplexer> multiplexers, NativeWindows windows, String seat) {
    this.processes = processes;
    this.multiplexers = multiplexers;
    terminals = new TerminalEmulators(processes, windows, seat);
  }

  public TerminalEmulators terminals() {
    return terminals;
  }

  public List<Multiplexer> multiplexers() {
    return multiplexers;
  }

  public Tty ttyOf(int pid) {
    return new Tty(processes.stat(pid).tty());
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

  /** {@code window} is one that the process claims, or 0 for the one in its environment. */
  public Links around(int pid, int window) {
    return around(pid, window == 0 ? terminals.windowOf(pid) : window, 0)
        .onTty(processes.stat(pid).tty());
  }

  /** A pane, and the terminals of the clients that could show it. */
  public Links around(Multiplexer.Inside pane) {
    return around(pane, 0);
  }

  private Links around(int pid, int window, int depth) {
    ProcessTable.Stat stat = processes.stat(pid);
    if (stat.tty() == 0 || depth == MAX_DEPTH) {
      return window == 0 || isInUnseenMultiplexer(pid, 0)
          ? Links.NONE
          : Links.of(new Links.Terminal(0, "", window, 0));
    }
    int holder = processes.stat(stat.session()).parent();
    Optional<Multiplexer> multiplexer = multiplexerOf(holder);
    if (multiplexer.isPresent()) {
      return around(multiplexer.get().paneOf(holder, stat.session()), depth);
    }
    Links links =
        Foreground.RELAYS.contains(processes.name(holder))
            ? around(holder, window, depth + 1)
            : inTerminal(holder, stat.session(), window, depth);
    return links.inside("", isInUnseenMultiplexer(pid, holder) ? Sight.HIDDEN : Sight.ACTIVE);
  }

  /**
   * What holds a tty may be no terminal but an editor, which can hide it, and may itself be running
   * in a terminal.
   */
  private Links inTerminal(int holder, int leader, int claimed, int depth) {
    List<Integer> sessions = terminals.sessions(holder);
    int window = terminals.windowOfSession(leader, claimed, holder, sessions);
    Links own = Links.of(terminals.describe(holder, window, sessions));
    if (window != 0 || terminals.isTerminal(holder)) {
      return own;
    }
    ProcessTable.Stat stat = processes.stat(holder);
    Links outer =
        stat.tty() != 0 && stat.group() == stat.foreground()
            ? around(holder, terminals.windowOf(holder), depth + 1)
            : Links.NONE;
    return own.inside("", Sight.IN_SOME_TAB).orIn(outer.inside("", Sight.HIDDEN));
  }

  private Links around(Multiplexer.Inside pane, int depth) {
    Links outer = Links.NONE;
    for (Multiplexer.Client client : pane.clients()) {
      outer =
          outer.orIn(
              around(client.pid(), terminals.windowOf(client.pid()), depth + 1).through(client));
    }
    Links links = outer.inside(pane.label(), Sight.ACTIVE);
    return new Links(links.label(), pane.pane(), Tty.UNKNOWN, links.terminals(), Typed.NO);
  }

  /** Whether a process is in a multiplexer that {@code holder} is not in. */
  private boolean isInUnseenMultiplexer(int pid, int holder) {
    if (multiplexerOf(pid).isPresent()) {
      // A client may be told its server by the same variable.
      return false;
    }
    for (String name : MULTIPLEXER_VARIABLES) {
      String value = processes.variable(pid, name);
      if (!value.isEmpty() && !value.equals(processes.variable(holder, name))) {
        return true;
      }
    }
    return false;
  }
}
