package belfry.agent.identify;

import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.process.ProcessTable;
import java.util.List;

/** The searches of one process table, connected to each other. Each of them may block. */
public final class Searches {
  final ProcessTable processes;
  final ProcessNames names;
  final PlaceFinder places;
  final TerminalSearch terminals;
  final SenderSearch senders;
  final List<Multiplexer> multiplexers;

  /** {@code seat} names the agent's display, as {@link Sockets#seat} does. */
  public Searches(
      ProcessTable processes, List<Multiplexer> multiplexers, NativeWindows windows, String seat) {
    this.processes = processes;
    this.multiplexers = multiplexers;
    Terminals emulators = new Terminals(processes, windows, seat);
    PlaceFinder finder = new PlaceFinder(processes, multiplexers, emulators);
    Foreground foreground = new Foreground(processes, pid -> finder.multiplexerOf(pid).isPresent());
    ProjectFinder projects = new ProjectFinder(processes);
    names = new ProcessNames(processes);
    places = finder;
    terminals = new TerminalSearch(processes, emulators, places, foreground, projects);
    senders = new SenderSearch(processes, emulators, places, foreground, projects, terminals);
  }
}
