package belfry.bellctl.doctor;

import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.identify.tmux.TmuxServer;
import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.source.x11.XServer;
import belfry.agent.speaker.link.Calls;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.SystemSpeaker;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.v1.DaemonStatus;
import belfry.v1.Finding;
import belfry.v1.Server;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Follows a bell from its source to the speaker, and names each broken link and its remedy. */
public final class Doctor {
  private final Daemons daemons;
  private final Diagnosis diagnosis;
  private final SpeakerChecks speakers;

  /** The daemons that the agent says it uses. */
  private List<Server> servers = List.of();

  public Doctor(Daemons daemons, Diagnosis diagnosis) {
    this.daemons = daemons;
    this.diagnosis = diagnosis;
    speakers = new SpeakerChecks(diagnosis);
  }

  /** Returns whether all is well. */
  public boolean examine() {
    Daemons local = new Daemons(Optional.empty(), false);
    Optional<Address.Unix> nearest = local.findControl();
    List<Address.Unix> soundds = Daemons.liveSoundds();
    Map<Address.Unix, DaemonStatus> statuses =
        askEach(Stream.concat(nearest.stream(), soundds.stream()).distinct().toList());
    if (!diagnosis.isHealthy()) {
      return false;
    }
    Optional<DaemonStatus> own =
        nearest.map(statuses::get).filter(DaemonStatus::hasAgent).map(agent -> local.examine());
    SystemSpeaker.State service =
        daemons.server().isEmpty() ? SystemSpeaker.state() : SystemSpeaker.State.UNUSED;
    examineSeat(own, service != SystemSpeaker.State.UNUSED);
    UnheardPrograms.examine(diagnosis);
    TmuxServer.running().forEach(this::examineTmux);
    ShellHook.installed().forEach(this::examineShellHook);
    own.ifPresent(status -> servers = status.getAgent().getServersList());
    own.ifPresent(
        status ->
            diagnosis.conclude(
                "rules",
                Stream.concat(
                        status.getAgent().getFindingsList().stream(),
                        status.getAgent().getUnavailableList().stream())
                    .toList(),
                "the agent has all that its rules and flags need"));
    own.ifPresent(status -> OtherVersions.examine(status, diagnosis));
    soundds.forEach(soundd -> OtherVersions.examine(statuses.get(soundd), diagnosis));
    own.map(status -> status.getAgent().getViewer())
        .filter(advice -> !advice.isEmpty())
        .ifPresent(advice -> diagnosis.pass("viewer", advice));
    speakers.examineService(service);
    examineSpeakers(own, service != SystemSpeaker.State.UNUSED);
    return diagnosis.isHealthy();
  }

  /** What is no program's hook, and still loses or doubles a bell. It starts no shell. */
  public void examineDesktop() {
    if (!Daemons.display().isEmpty()) {
      examineSeat(Optional.of(daemons.status()), false);
    }
    TmuxServer.running().forEach(this::examineTmux);
  }

  /** One that does not answer is reported, and left out. */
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

  private void examineSeat(Optional<DaemonStatus> own, boolean hasService) {
    String display = Daemons.display();
    boolean wayland = WaylandSession.isRunning();
    if (wayland) {
      diagnosis.pass(
          "session",
          "this is a Wayland session, where X hears only the programs that run on Xwayland");
      DesktopBell.examineOnWayland(diagnosis);
    }
    DisplayWatch watch = new DisplayWatch(display, wayland);
    if (own.filter(status -> status.getAgent().getDisplayless()).isPresent()
        || (wayland && (display.isEmpty() || watch.wouldStartServer()))) {
      concludeAgent(own.isPresent(), "no agent is running");
    } else if (hasService && own.isEmpty() && SystemSpeaker.isOurs()) {
      // sudo passes its user's DISPLAY on.
      diagnosis.pass("display", "belfry-speaker needs no display");
    } else if (display.isEmpty() && (hasService || !Daemons.liveSoundds().isEmpty())) {
      diagnosis.pass("display", "there is no display here, and a soundd needs none");
    } else if (display.isEmpty() && own.isEmpty() && SpeakerChecks.isMachineInARoom()) {
      diagnosis.pass(
          "display", "this login has no display, so only the way to the speaker is checked");
    } else {
      examineDisplay(display, watch);
    }
  }

  private void examineSpeakers(Optional<DaemonStatus> own, boolean hasService) {
    if (daemons.server().isPresent()) {
      speakers.examine(daemons);
    } else if (own.filter(status -> status.getAgent().getSoundless()).isPresent()) {
      diagnosis.pass("speaker", "the agent's volume is 0, so it needs no speaker");
    } else if (!servers.isEmpty()) {
      if (own.filter(DaemonStatus::getMuted).isPresent()) {
        diagnosis.fail("seat", Findings.of("this seat is muted", "bellctl unmute"));
      }
      servers.forEach(speakers::examine);
    } else if (SpeakerChecks.isEnrolling()) {
      speakers.reportEnrolment();
    } else if (!hasService || daemons.findControl().isPresent()) {
      speakers.examine(daemons);
    }
  }

  private static Finding unanswering(Address.Unix control) {
    return Findings.of(
        "no answer from " + control + "; its process may be stopped or hung",
        "kill -CONT $(ss -Hlxp src "
            + Text.shellWord(control.path().toString())
            + " | grep -o 'pid=[0-9]*' | cut -c5-)    # or end that process, and start it again");
  }

  private void examineDisplay(String display, DisplayWatch watch) {
    try (XServer server = watch.open()) {
      diagnosis.pass("display", "display " + display + " answers");
      examineDisplay(server);
    } catch (Failure e) {
      diagnosis.fail(
          "display",
          Findings.of(
              display.isEmpty()
                  ? "there is no display: DISPLAY is not set"
                  : "there is no display at " + display + ", or it refuses us",
              "export DISPLAY=:0    # the display of your desktop"));
    }
  }

  private void examineDisplay(XServer server) {
    diagnosis.conclude("record", tracingFaults(server), "a bell can be traced to its program");
    server
        .bellPercent()
        .ifPresent(
            percent ->
                diagnosis.conclude(
                    "bell",
                    percent > 0
                        ? List.of()
                        : List.of(Findings.of("X's bell is off, as after xset b off", "xset b on")),
                    "X's bell is at " + percent + "%"));
    diagnosis.conclude(
        "handlers", OtherBellHandlers.on(server), "no other bell handler is known here");
    concludeAgent(server.hasAgent(), "no agent is listening to this display");
    servers = server.agentServers();
  }

  private static List<Finding> tracingFaults(XServer server) {
    if (!server.canTraceBells()) {
      return List.of(
          Findings.of(
              "the server has no RECORD extension, so a plain bell cannot be traced to its program",
              "startx -- +extension RECORD    # or give that flag wherever X is started"));
    }
    return server.canNameProcesses()
        ? List.of()
        : List.of(
            Findings.of(
                "the server lacks X-Resource 1.2, as nxagent does, so a plain bell from a program with no window has no owner",
                "belfry-ring -- COMMAND    # names such a program on any server"));
  }

  private void concludeAgent(boolean running, String problem) {
    diagnosis.conclude(
        "agent",
        running ? List.of() : List.of(Findings.of(problem, SpeakerChecks.startAgent("xbelld"))),
        "an agent is listening");
  }

  private void examineTmux(TmuxServer server) {
    String name = "tmux at " + server.socket();
    try {
      diagnosis.conclude(
          "tmux",
          new TmuxBellSettings(server::ask, server.socket(), server.configFiles()).find(),
          name + " passes its bells on");
    } catch (IOException e) {
      diagnosis.pass("tmux", name + " could not be checked, since " + Failure.reason(e));
    }
  }

  private void examineShellHook(ShellHook hook) {
    String name = "the hook in " + hook.file();
    switch (hook.check()) {
      case WORKING -> diagnosis.pass("shell", name + " works");
      case OVERWRITTEN -> diagnosis.fail("shell", hook.overwritten());
      case UNKNOWN ->
          diagnosis.pass(
              "shell",
              name + " could not be checked, since it gave no answer in a new " + hook.shell());
    }
  }
}
