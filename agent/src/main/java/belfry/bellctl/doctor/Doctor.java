package belfry.bellctl.doctor;

import belfry.agent.config.RuleChecks;
import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.identify.tmux.TmuxServer;
import belfry.agent.identify.zellij.ZellijMultiplexer;
import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.speaker.link.Calls;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.setup.OwnProcesses;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.v1.AgentStatus;
import belfry.v1.DaemonStatus;
import belfry.v1.Finding;
import belfry.v1.Server;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Follows a bell from its source to the speaker, and names each broken link and its remedy. This
 * class has the order of the checks; each of the others in the package looks at one link.
 */
public final class Doctor {
  private final Daemons daemons;
  private final Diagnosis diagnosis;

  public Doctor(Daemons daemons, Diagnosis diagnosis) {
    this.daemons = daemons;
    this.diagnosis = diagnosis;
  }

  /** Returns whether all is well. */
  public boolean examine() {
    // With --server the user asks about that daemon, and not about this machine's own speaker.
    SpeakerService service =
        daemons.server().isPresent() ? SpeakerService.UNUSED : SpeakerService.gather();
    return examine(Machine.gather(service));
  }

  boolean examine(Machine machine) {
    Optional<Address.Unix> nearest = Daemons.nearest().findControl();
    List<Address.Unix> soundds = Daemons.liveSoundds();
    Map<Address.Unix, DaemonStatus> statuses =
        askEach(Stream.concat(nearest.stream(), soundds.stream()).distinct().toList());
    if (!diagnosis.isHealthy()) {
      // Every later check would wait for the same process again.
      return false;
    }
    Optional<DaemonStatus> agent =
        nearest
            .map(statuses::get)
            .filter(DaemonStatus::hasAgent)
            .map(status -> Daemons.nearest().examine());
    Optional<AgentStatus> seat = agent.map(DaemonStatus::getAgent);

    OwnFiles.examine(seat.map(AgentStatus::getFindingsList).orElse(List.of()), diagnosis);
    List<Server> displayServers = examineSeat(seat, machine);
    UnheardPrograms.examine(diagnosis);
    CodexTrust.ofUser().examine(diagnosis);
    TabChecks.ofSystem().examine(OwnProcesses.all(), diagnosis);
    TmuxServer.running().forEach(this::examineTmux);
    if (ZellijMultiplexer.isInstalledButCannotGoToAPane()) {
      diagnosis.limit(
          "zellij",
          "zellij before 0.44.1 cannot go to a pane, so bellctl focus raises its terminal and names the pane");
    }
    ShellHook.installed().forEach(hook -> hook.examine(diagnosis));
    if (seat.isPresent() && !machine.isSetUp()) {
      diagnosis.note(
          "shell",
          "no shell's start-up file has the hook that rings when a long command ends; bellctl setup adds it");
    }
    seat.ifPresent(this::judgeRules);
    agent.ifPresent(status -> OtherVersions.examine(status, diagnosis));
    soundds.stream().map(statuses::get).forEach(status -> OtherVersions.examine(status, diagnosis));
    seat.map(AgentStatus::getViewer)
        .filter(advice -> !advice.isEmpty())
        .ifPresent(advice -> diagnosis.note("viewer", advice));
    machine.service().judge(diagnosis);
    examineSpeakers(agent, seat.map(AgentStatus::getServersList).orElse(displayServers), machine);
    return diagnosis.isHealthy();
  }

  /**
   * The checks that follow setup, for what setup cannot mend: the display, other bell handlers and
   * the settings of tmux. They start no shell.
   */
  public void examineDesktop() {
    if (!Daemons.display().isEmpty()) {
      examineSeat(Optional.of(daemons.status().getAgent()), Machine.gather(SpeakerService.UNUSED));
    }
    TmuxServer.running().forEach(this::examineTmux);
  }

  /** The checks for why the running agent's bell made no sound. Returns whether all is well. */
  public boolean examineSound() {
    DaemonStatus agent = daemons.status();
    examineSpeakers(
        Optional.of(agent),
        agent.getAgent().getServersList(),
        Machine.gather(SpeakerService.UNUSED));
    return diagnosis.isHealthy();
  }

  /** A process that does not answer is a fault, and is left out of the result. */
  private Map<Address.Unix, DaemonStatus> askEach(List<Address.Unix> controls) {
    Map<Address.Unix, DaemonStatus> statuses = new HashMap<>();
    for (Address.Unix control : controls) {
      Calls.status(control)
          .ifPresentOrElse(
              status -> statuses.put(control, status),
              () -> diagnosis.fail("process", unanswering(control)));
    }
    return statuses;
  }

  private static Finding unanswering(Address.Unix control) {
    return Findings.of(
        "no answer from " + control + "; its process may be stopped or hung",
        "kill -CONT $(ss -Hlxp src "
            + Text.shellWord(control.path().toString())
            + " | grep -o 'pid=[0-9]*' | cut -c5-)    # or end that process, and start it again");
  }

  /** Returns the daemons that the display's agent uses. */
  private List<Server> examineSeat(Optional<AgentStatus> agent, Machine machine) {
    String display = Daemons.display();
    boolean wayland = WaylandSession.isRunning();
    if (wayland) {
      diagnosis.pass(
          "session",
          "this is a Wayland session, where X hears only the programs that run on Xwayland");
      NativeBells.gather().examine(agent.isPresent(), diagnosis);
      agent.ifPresent(status -> WindowChecks.examine(status, diagnosis));
    }
    DisplayWatch watch = new DisplayWatch(display, wayland);
    boolean waylandWithoutX = wayland && (display.isEmpty() || watch.wouldStartServer());
    SeatChecks.Login login =
        new SeatChecks.Login(display, waylandWithoutX, agent, !Daemons.liveSoundds().isEmpty());
    try {
      return new SeatChecks(diagnosis, machine).judge(login, () -> DisplayFacts.gather(watch));
    } catch (DisplayFacts.NoAnswer stalled) {
      diagnosis.fail(
          "display",
          Findings.of(
              "display \""
                  + display
                  + "\" does not answer; its server is stopped, or a program has grabbed it",
              "grep -l '^State:.T' /proc/[0-9]*/status    # the stopped processes; if one is the server, run kill -CONT on it"));
      return List.of();
    }
  }

  private void examineTmux(TmuxServer server) {
    String name = "tmux at " + server.socket();
    try {
      diagnosis.conclude(
          "tmux",
          new TmuxBellSettings(server::ask, server.socket(), server.configFiles()).find(),
          name + " passes its bells on");
    } catch (IOException e) {
      diagnosis.note("tmux", name + " could not be checked, since " + Failure.reason(e));
    }
  }

  private void judgeRules(AgentStatus agent) {
    List<Finding> findings = new ArrayList<>(agent.getFindingsList());
    findings.addAll(agent.getUnavailableList());
    boolean hasNoDesktop = agent.getDisplayless() && !agent.getWayland();
    for (Finding finding : findings) {
      if (hasNoDesktop
          && (RuleChecks.needsADesktop(finding) || agent.getUnavailableList().contains(finding))) {
        // The same settings serve this user's desktop, so taking them out would be no cure.
        diagnosis.limit("rules", finding.getProblem());
      } else {
        diagnosis.fail("rules", finding);
      }
    }
    if (findings.isEmpty()) {
      diagnosis.pass("rules", "the agent has all that its rules and flags need");
    }
  }

  /** Chooses the daemons that a bell from here would go to, and examines each. */
  private void examineSpeakers(
      Optional<DaemonStatus> agent, List<Server> servers, Machine machine) {
    SpeakerChecks speakers = new SpeakerChecks(diagnosis, machine);
    if (daemons.server().isPresent()) {
      speakers.examine(daemons);
    } else if (agent.filter(status -> status.getAgent().getSoundless()).isPresent()) {
      diagnosis.pass("speaker", "the agent's volume is 0, so it needs no speaker");
    } else if (!servers.isEmpty()) {
      if (agent.filter(DaemonStatus::getMuted).isPresent()) {
        diagnosis.fail("seat", Findings.of("this seat is muted", "bellctl unmute"));
      }
      servers.forEach(speakers::examine);
      // An agent on another machine tells its display only where its daemons are.
      agent.ifPresent(any -> servers.forEach(speakers::mentionLink));
    } else if (machine.pairing() == Machine.Pairing.ENROLLING) {
      diagnosis.fail(
          "enrolment",
          Findings.of(
              "this machine has a fleet token, but has not enrolled with a speaker yet",
              "sudo systemctl restart belfry-enrol    # sudo journalctl -u belfry-enrol says what it lacks"));
    } else if (!machine.service().isUsed() || daemons.findControl().isPresent()) {
      // Otherwise the only speaker is a service that we cannot reach, and it has been judged.
      speakers.examine(daemons);
    }
  }
}
