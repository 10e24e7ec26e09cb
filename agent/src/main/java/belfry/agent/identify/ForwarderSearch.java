package belfry.agent.identify;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Sight;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.process.ProcessTable;
import java.util.Set;

/**
 * Finds the place of another machine's bell, which is the place of the ssh that brought it. The
 * pids and windows in such a bell belong to the other machine, and are never used. It blocks.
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

  Report find(Bell bell, Sender sender) {
    String login = bell.hook().getLogin();
    int loginSsh = login.isEmpty() ? sender.peer() : sshOf(login, sender.peer());
    int forwarder = loginSsh == 0 ? sender.peer() : loginSsh;
    ProcessTable.Stat stat = processes.stat(forwarder);
    Place place = (stat.tty() == 0 ? Place.UNKNOWN : places.around(forwarder, 0)).onAFarMachine();
    if (processes.name(forwarder).equals("ssh")) {
      place = place.inside(Ssh.label(processes.arguments(forwarder)));
    }
    // The terminal does not show what rang if that login has ended, if the far end says that it is
    // hidden, or if the ssh is a tunnel in the background.
    if (loginSsh == 0 || bell.hook().getOutOfSight() || !stat.isInForeground()) {
      place = place.seenAs(Sight.HIDDEN);
    }
    // A far multiplexer reports a BEL by its hook, and also sends it down this ssh to the terminal.
    if (places.isMultiplexerHook(bell.program().className()) && bell.work().command().isEmpty()) {
      return new Report(bell.at(place), Ssh.farWindows(forwarder)).by("far hook", 1);
    }
    return new Report(bell.at(place));
  }

  /**
   * The ssh that was started for that login, or 0. With ControlMaster, the logins to one host share
   * a connection. The peer is then the master, whichever login rang.
   */
  private int sshOf(String login, int peer) {
    if (isSshOf(login, peer)) {
      return peer;
    }
    return processes.all().stream().filter(pid -> isSshOf(login, pid)).findFirst().orElse(0);
  }

  private boolean isSshOf(String login, int pid) {
    return processes.name(pid).equals("ssh") && Ssh.forwardsFor(login, processes.arguments(pid));
  }
}
