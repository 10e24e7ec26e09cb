package belfry.agent.identify;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Sight;
import belfry.agent.identify.place.Links;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.process.ProcessTable;
import java.util.Set;

/**
 * Finds the place of another machine's bell: that of the ssh which brought it. The bell's own pids
 * and windows mean nothing here.
 */
final class ForwarderSearch {
  private static final Set<String> FORWARDERS =
      Set.of("ssh", "dbclient", "sshd", "sshd-session", "dropbear", "socat");

  private final ProcessTable processes;
  private final PlaceFinder places;

  ForwarderSearch(ProcessTable processes, PlaceFinder places) {
    this.processes = processes;
    this.places = places;
  }

  boolean isForwarded(Bell bell, Sender sender) {
    return FORWARDERS.contains(processes.name(sender.peer())) || !bell.program().host().isEmpty();
  }

  Ringer find(Bell bell, Sender sender, int shownPid) {
    String login = sender.login().id();
    int owner = login.isEmpty() ? sender.peer() : sshOf(login, sender.peer());
    int forwarder = owner == 0 ? sender.peer() : owner;
    ProcessTable.Stat stat = processes.stat(forwarder);
    // A tunnel that runs in the background does not show what rang through it.
    boolean shown =
        owner != 0 && !sender.login().isOutOfSight() && stat.group() == stat.foreground();
    boolean isSsh = processes.name(forwarder).equals("ssh");
    Links links =
        (stat.tty() == 0 ? Links.NONE : places.around(forwarder, 0))
            .inside(
                isSsh ? Ssh.label(processes.arguments(forwarder)) : "",
                shown ? Sight.ACTIVE : Sight.HIDDEN);
    // A far tmux reports a BEL by its hook, and also sends it down the same ssh to the terminal.
    boolean fromTmuxHook =
        bell.program().className().equals("tmux") && bell.job().command().isEmpty();
    return new Ringer(
        shownPid,
        bell.job(),
        links,
        stat.tty(),
        fromTmuxHook ? Ssh.passedOn(forwarder, "far tmux") : Ringer.PassedOn.NEVER);
  }

  /**
   * The ssh that was started for that login, or 0. Under ControlMaster the peer is the first ssh to
   * that host, or one in the background, whichever login rang.
   */
  private int sshOf(String login, int peer) {
    return isSshOf(login, peer)
        ? peer
        : processes.all().stream().filter(pid -> isSshOf(login, pid)).findFirst().orElse(0);
  }

  private boolean isSshOf(String login, int pid) {
    return processes.name(pid).equals("ssh") && Ssh.forwardsFor(login, processes.arguments(pid));
  }
}
