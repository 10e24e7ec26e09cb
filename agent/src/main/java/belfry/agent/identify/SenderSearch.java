package belfry.agent.identify;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Work;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.name.ProjectFinder;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.bell.Kind;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds who rang a bell that came by the socket, and where. It blocks.
 *
 * <p>The place comes from the connection's peer, which the kernel names, and from the process tree
 * above the peer's tty. So any program that calls the socket gets a place without having to
 * describe one, and nothing that an ssh forwards is mistaken for a local pid or window.
 *
 * <p>The peer may be a script inside a terminal, the bell hook of a terminal or a multiplexer, or
 * an ssh that forwards another machine's bell.
 */
final class SenderSearch {
  /** How far up the process tree we look for the program that started a hook. */
  private static final int MAX_ANCESTORS = 4;

  private static final Pattern ALACRITTY_LOG = Pattern.compile(".*/Alacritty-(\\d{1,9})\\.log");

  private final ProcessTable processes;
  private final PlaceFinder places;
  private final Foreground foreground;
  private final ProjectFinder projects;
  private final TerminalSearch terminals;
  private final ForwarderSearch forwarders;

  SenderSearch(
      ProcessTable processes,
      PlaceFinder places,
      Foreground foreground,
      ProjectFinder projects,
      TerminalSearch terminals) {
    this.processes = processes;
    this.places = places;
    this.foreground = foreground;
    this.projects = projects;
    this.terminals = terminals;
    forwarders = new ForwarderSearch(processes, places);
  }

  /** {@code since} is as in {@link TerminalSearch}. */
  Report find(Bell bell, Sender sender, long since) {
    if (forwarders.isForwarded(bell, sender)) {
      return forwarders.find(withPid(bell, claimedPid(bell)), sender);
    }
    int peer = sender.peer();
    int tty = processes.stat(peer).tty();
    int above = starterOf(bell, sender);
    for (int i = 0; i < MAX_ANCESTORS && above > 1; i++) {
      ProcessTable.Stat stat = processes.stat(above);
      if (tty != 0 && stat.tty() != tty) {
        break;
      }
      Optional<Report> hooked = ofHook(bell, above, peer, since);
      if (hooked.isPresent()) {
        return hooked.get();
      }
      // A coding agent starts its hooks with no tty, so they take the tty of a process above. That
      // is not done for a peer without TERM, which has cut itself off from the terminal on purpose.
      if (tty == 0 && stat.tty() != 0 && !processes.variable(peer, "TERM").isEmpty()) {
        return ofScript(bell, sender, above);
      }
      above = stat.parent();
    }
    return ofScript(bell, sender, peer);
  }

  /** The process that started the peer's script, or one above that; 0 if it is not known. */
  private int starterOf(Bell bell, Sender sender) {
    ProcessTable.Stat peer = processes.stat(sender.peer());
    // The shell that ran a multiplexer's hook may have ended, but the server leads its session.
    if (peer.tty() == 0 && places.multiplexerOf(peer.session()).isPresent()) {
      return peer.session();
    }
    if (bell.program().className().equalsIgnoreCase("Alacritty")) {
      return alacrittyOf(sender.peer());
    }
    return provenPid(bell, sender);
  }

  /** A pid may have been reused, so the claim is believed only if the start time matches too. */
  private int provenPid(Bell bell, Sender sender) {
    int claimed = bell.program().pid();
    boolean isTrue = sender.pidStart() != 0 && processes.stat(claimed).start() == sender.pidStart();
    return isTrue ? claimed : 0;
  }

  /** A session's job ends with this process, which may have ended while its report waited. */
  private int sessionsPid(Bell bell, Sender sender) {
    int claimed = bell.program().pid();
    boolean hasEnded =
        sender.pidStart() != 0
            && processes.stat(claimed).equals(ProcessTable.Stat.GONE)
            && processes.sharesOurPids(sender.peer());
    return hasEnded ? claimed : provenPid(bell, sender);
  }

  /** Alacritty disowns its bell command, but passes it the name of a log that holds its own pid. */
  private int alacrittyOf(int hook) {
    Matcher log = ALACRITTY_LOG.matcher(processes.variable(hook, "ALACRITTY_LOG"));
    return log.matches() ? Integer.parseInt(log.group(1)) : 0;
  }

  /** Empty unless {@code program} is a multiplexer, or a terminal that ran the peer as its hook. */
  private Optional<Report> ofHook(Bell sent, int program, int peer, long since) {
    Bell bell = withPid(sent, program);
    Optional<Multiplexer> multiplexer = places.multiplexerOf(program);
    if (multiplexer.isPresent()) {
      return Optional.of(ofMultiplexer(bell, multiplexer.get(), program, peer, since));
    }
    String className = bell.program().className();
    if (TerminalNames.includes(processes.name(program))
        && (className.isEmpty() || TerminalNames.includes(className))
        && !places.emulator(program).sessions().isEmpty()) {
      return Optional.of(withSentWork(terminals.ofHook(bell, program, peer, since), bell.work()));
    }
    return Optional.empty();
  }

  private Report ofMultiplexer(
      Bell bell, Multiplexer multiplexer, int server, int hook, long since) {
    Work work = bell.work();
    boolean isBellHook =
        multiplexer.isCalled(bell.program().className())
            && work.command().isEmpty()
            && work.kind() == Kind.NONE;
    if (!isBellHook) {
      // A server also runs commands for key bindings and other hooks. Those belong to no pane.
      return new Report(bell);
    }
    Multiplexer.PaneFacts pane = multiplexer.ringerOfHook(server, hook, since);
    return withSentWork(terminals.ofPane(bell, pane, since), work).by(multiplexer.routeOf(hook), 1);
  }

  /**
   * Keeps what a hook said of the work, but not its directory, which is just the terminal's own.
   */
  private static Report withSentWork(Report report, Work sent) {
    Work found = report.bell().work();
    String command = sent.command().isEmpty() ? found.command() : sent.command();
    Work work = sent.named(command, found.dir()).inProject(found.project());
    return report.withBell(report.bell().about(work));
  }

  /** {@code inside} is the peer, or the nearest process above it that has a tty. */
  private Report ofScript(Bell bell, Sender sender, int inside) {
    ProcessTable.Stat stat = processes.stat(inside);
    Work work = bell.work();
    String command = work.command();
    if (!saysWhoRang(bell) && stat.tty() != 0) {
      Foreground.Command running = foreground.around(inside);
      command = running.pid() == sender.peer() ? "" : running.name();
    }
    String dir = work.dir().isEmpty() ? processes.workingDirectory(sender.peer()) : work.dir();
    // A hook in the background may have been adopted by a process of another session, such as
    // systemd. Its parent's pid would then mean nothing to the user, so its shell's is shown.
    boolean adopted =
        stat.tty() != 0
            && inside == sender.peer()
            && sender.pidStart() != 0
            && processes.stat(bell.program().pid()).session() != stat.session();
    Program program = bell.program().withPid(adopted ? stat.session() : claimedPid(bell));
    int localPid = bell.isFromASession() ? sessionsPid(bell, sender) : 0;
    return new Report(
        bell.by(program.withLocalPid(localPid))
            .about(projects.withProject(work.named(command, dir)))
            .at(places.around(inside, sender.window())));
  }

  /** A wrapper or a shell's hook that sends no name has left it out on purpose. */
  private static boolean saysWhoRang(Bell bell) {
    return !bell.work().command().isEmpty()
        || !bell.program().className().isEmpty()
        || bell.work().exitStatus().isPresent()
        || bell.isFromAShellHook();
  }

  /** A script sends its parent's pid. An orphan's parent is init, which is not worth showing. */
  private static int claimedPid(Bell bell) {
    return bell.program().pid() == 1 ? 0 : bell.program().pid();
  }

  private static Bell withPid(Bell bell, int pid) {
    return bell.by(bell.program().withPid(pid));
  }
}
