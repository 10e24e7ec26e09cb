package belfry.agent.identify;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Job;
import belfry.agent.bell.Sender;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.name.ProjectFinder;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.place.Links;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.place.TerminalEmulators;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.bell.Kind;
import java.util.Optional;

/**
 * Finds who rang a bell that came by the socket, and where, starting from the connection's peer.
 *
 * <p>The peer may be a script inside a terminal, the bell hook of a terminal or of a multiplexer,
 * or an ssh.
 */
final class SenderSearch {
  /** How far above a hook its terminal, or the program whose tty it was cut off from, may be. */
  private static final int MAX_ANCESTORS = 4;

  private final ProcessTable processes;
  private final TerminalEmulators terminals;
  private final PlaceFinder places;
  private final Foreground foreground;
  private final ProjectFinder projects;
  private final TerminalSearch inward;
  private final ForwarderSearch forwarders;

  SenderSearch(
      ProcessTable processes,
      TerminalEmulators terminals,
      PlaceFinder places,
      Foreground foreground,
      ProjectFinder projects,
      TerminalSearch inward) {
    this.processes = processes;
    this.terminals = terminals;
    this.places = places;
    this.foreground = foreground;
    this.projects = projects;
    this.inward = inward;
    forwarders = new ForwarderSearch(processes, places);
  }

  Ringer find(Bell bell, Sender sender, long rungEpochMillis) {
    if (forwarders.isForwarded(bell, sender)) {
      return forwarders.find(bell, sender, pidOf(bell));
    }
    int peer = sender.peer();
    int tty = processes.stat(peer).tty();
    int above = starterOf(bell, sender);
    for (int i = 0; i < MAX_ANCESTORS && above > 1; i++, above = processes.stat(above).parent()) {
      int aboveTty = processes.stat(above).tty();
      if (tty != 0 && aboveTty != tty) {
        break;
      }
      Optional<Ringer> hooked = ofHook(above, peer, bell, rungEpochMillis);
      if (hooked.isPresent()) {
        return hooked.get();
      }
      // Coding agents start their hooks with no tty. One that lacks TERM too wants no terminal.
      if (tty == 0 && aboveTty != 0 && !processes.variable(peer, "TERM").isEmpty()) {
        return ofScript(above, bell, sender);
      }
    }
    return ofScript(peer, bell, sender);
  }

  /** An orphan's parent is nobody that the user knows. */
  private static int pidOf(Bell bell) {
    return bell.program().pid() == 1 ? 0 : bell.program().pid();
  }

  /** The process that started the peer's script, or one above that; 0 if it is not known. */
  private int starterOf(Bell bell, Sender sender) {
    ProcessTable.Stat peer = processes.stat(sender.peer());
    // The shell that tmux runs its hook in may have ended by now.
    if (peer.tty() == 0 && places.multiplexerOf(peer.session()).isPresent()) {
      return peer.session();
    }
    if (bell.program().className().equalsIgnoreCase("Alacritty")) {
      return terminals.alacrittyOf(sender.peer());
    }
    int claimed = bell.program().pid();
    return sender.pidStart() != 0 && processes.stat(claimed).start() == sender.pidStart()
        ? claimed
        : 0;
  }

  /** Empty unless {@code program} is a terminal or a multiplexer that rang for one of its ttys. */
  private Optional<Ringer> ofHook(int program, int peer, Bell bell, long rungEpochMillis) {
    Job job = bell.job();
    String className = bell.program().className();
    Optional<Multiplexer> multiplexer = places.multiplexerOf(program);
    Ringer found;
    if (multiplexer.isPresent()) {
      // The server also runs commands for keys and other hooks, which are about no pane's BEL.
      if (!multiplexer.get().isCalled(className)
          || !job.command().isEmpty()
          || job.kind() != Kind.NONE) {
        return Optional.of(new Ringer(program, job, Links.NONE));
      }
      Multiplexer.Inside pane = multiplexer.get().ringerOfHook(program, peer, rungEpochMillis);
      found = inward.ofPane(pane, rungEpochMillis).by(multiplexer.get().routeOf(peer), 1);
    } else if (terminals.isTerminal(program)
        && (className.isEmpty() || TerminalNames.includes(className))
        && !terminals.sessions(program).isEmpty()) {
      found = inward.ofTerminal(program, 0, rungEpochMillis);
    } else {
      return Optional.empty();
    }
    String command = job.command().isEmpty() ? found.job().command() : job.command();
    return Optional.of(
        new Ringer(
            program,
            job.named(command, found.job().dir()).inProject(found.job().project()),
            found.links(),
            0,
            found.passedOn()));
  }

  /** {@code inside} is the peer, or the nearest process above it that has a tty. */
  private Ringer ofScript(int inside, Bell bell, Sender sender) {
    ProcessTable.Stat stat = processes.stat(inside);
    Job job = bell.job();
    String command = job.command();
    boolean saysWho =
        !command.isEmpty()
            || !bell.program().className().isEmpty()
            || job.exitStatus().isPresent()
            || sender.isShellHook();
    if (!saysWho && stat.tty() != 0) {
      Foreground.Command running = foreground.around(inside);
      command = running.pid() == sender.peer() ? "" : running.name();
    }
    String dir = job.dir().isEmpty() ? processes.workingDirectory(sender.peer()) : job.dir();
    // A hook in the background may have been adopted, and its shell is then shown instead.
    int claimed = bell.program().pid();
    boolean adopted =
        stat.tty() != 0
            && inside == sender.peer()
            && sender.pidStart() != 0
            && processes.stat(claimed).session() != stat.session();
    return new Ringer(
        adopted ? stat.session() : pidOf(bell),
        projects.withProject(job.named(command, dir)),
        places.around(inside, sender.window()),
        stat.tty(),
        Ringer.PassedOn.NEVER);
  }
}
