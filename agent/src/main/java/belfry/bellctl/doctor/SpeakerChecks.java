package belfry.bellctl.doctor;

import belfry.agent.speaker.link.Discovery;
import belfry.agent.speaker.link.KnownDaemons;
import belfry.bellctl.client.Daemons;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.CallFailure;
import belfry.v1.AgentInfo;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.Finding;
import belfry.v1.ListAgentsRequest;
import belfry.v1.Server;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The doctor's checks from a daemon's socket to its output. They ring a rehearsal, which is a bell
 * that takes the real way but makes no sound. A daemon of the user's own is then asked what it
 * finds wrong; of any other we know only the rehearsal's fate.
 */
final class SpeakerChecks {
  private static final BellEvent REHEARSAL = BellEvent.newBuilder().setRehearsal(true).build();

  private final Diagnosis diagnosis;
  private final Machine machine;

  SpeakerChecks(Diagnosis diagnosis, Machine machine) {
    this.diagnosis = diagnosis;
    this.machine = machine;
  }

  /** Examines a daemon that an agent streams to. */
  void examine(Server server) {
    examine(
        new Daemons(Optional.of(Address.parseServer(server.getAddress())), server.getPlaintext()));
  }

  /**
   * For a daemon as the agent's own status gives it. Another version there is only mentioned, since
   * no command on this machine would cure it.
   */
  void mentionLink(Server server) {
    Address address = Address.parseServer(server.getAddress());
    if (server.getVersion().isEmpty() && !diagnosis.hasFailed("daemon")) {
      diagnosis.note("link", "the agent had not yet reached " + address + "; it tries each second");
    } else if (OtherVersions.isOther(server.getVersion())) {
      String version = OtherVersions.describe(server.getVersion());
      diagnosis.note(
          "version",
          "the daemon at " + address + " is " + version + "; " + OtherVersions.UPGRADE_TOGETHER);
    }
  }

  void examine(Daemons daemon) {
    if (daemon.server().equals(Optional.of(Address.AUTO))) {
      examineDiscovery();
    }
    Optional<BellOutcome> outcome = rehearse(daemon);
    if (outcome.isEmpty()) {
      return;
    }
    if (daemon.findControl().isPresent()) {
      examineOwn(daemon, outcome.get());
    } else {
      judgeRehearsal(outcome.get());
    }
  }

  private void examineDiscovery() {
    try {
      new Discovery().close();
      diagnosis.pass("discovery", "Avahi is there to find a daemon that has moved");
    } catch (IOException e) {
      diagnosis.note(
          "discovery", "only a daemon's last address is tried, since " + Failure.reason(e));
    }
  }

  /** Empty if the bell reached no daemon, which is reported as a fault. */
  private Optional<BellOutcome> rehearse(Daemons daemon) {
    try {
      BellOutcome outcome = daemon.tryToRing(REHEARSAL);
      String where = daemon.server().map(address -> " at " + address).orElse("");
      diagnosis.pass("daemon", "the daemon" + where + " takes bells");
      return Optional.of(outcome);
    } catch (Failure notFound) {
      // A missing agent has been reported, and its cure is this one's too.
      if (!diagnosis.hasFailed("agent")) {
        String agent = Daemons.hasDesktop() ? "xbelld" : "xbelld -nodisplay";
        String problem =
            String.valueOf(notFound.getMessage()).replace("; " + Daemons.HOW_TO_START, "");
        diagnosis.fail("daemon", Findings.of(problem, machine.firstAgent(agent)));
      }
    } catch (IOException e) {
      Address address = daemon.ringAddress();
      String problem = "cannot reach soundd at " + address + ": " + Failure.reason(e);
      String remedy = needsPairing(address, e) ? howToPair(address) : howToListen(address);
      diagnosis.fail("daemon", Findings.of(problem, remedy));
    }
    return Optional.empty();
  }

  /** A daemon that wants TLS hangs up on plain text, which an unpaired agent sends on loopback. */
  static boolean needsPairing(Address address, IOException problem) {
    if (!(problem instanceof CallFailure failure)) {
      return false;
    }
    return failure.reason() == CallFailure.Reason.NOT_PAIRED
        || (failure.reason() == CallFailure.Reason.HUNG_UP && address instanceof Address.Tcp);
  }

  private static String howToPair(Address address) {
    return new KnownDaemons().usesMachineKey(address)
        ? "sudo bellctl pair --system CODE    # with a CODE from bellctl pair on the daemon's machine"
        : "bellctl pair    # on the daemon's machine; then run here what it prints";
  }

  static String howToListen(Address address) {
    if (address.equals(Address.AUTO)) {
      return "soundd --listen 0.0.0.0    # on the daemon's machine; both need avahi-daemon";
    }
    if (address instanceof Address.Tcp tcp && !tcp.host().matches("localhost|127\\..*|::1")) {
      return "soundd --listen 0.0.0.0:" + tcp.port() + "    # on the daemon's machine";
    }
    return "soundd --listen " + Text.shellWord(address.toString());
  }

  /** A rehearsal that gets as far as the output has the fate "silent". */
  private void judgeRehearsal(BellOutcome outcome) {
    if (outcome.getFate() == Fate.FATE_SILENT) {
      diagnosis.pass("speaker", "it has an output; run bellctl doctor there for more");
    } else {
      diagnosis.fail(
          "speaker",
          Findings.of(
              "a bell there would be " + BellWords.result(outcome),
              "bellctl doctor    # on the daemon's machine"));
    }
  }

  private void examineOwn(Daemons daemon, BellOutcome rehearsal) {
    DaemonStatus status = daemon.examine();
    if (!status.getAnnounceProblem().isEmpty()) {
      diagnosis.note(
          "announce",
          "agents must be given this daemon's address, since " + status.getAnnounceProblem());
    }
    List<Finding> findings = status.getFindingsList();
    if (daemon.reachesSystemSpeaker()) {
      findings = findings.stream().map(SpeakerService::withSudo).toList();
    } else if (isAgentWithNowhereToPlay(status)) {
      findings =
          List.of(Findings.of(status.getOutputProblem(), machine.startAgent("xbelld -replace")));
    }
    if (findings.isEmpty() && rehearsal.getFate() == Fate.FATE_NO_OUTPUT) {
      findings =
          List.of(
              Findings.of(
                  "the output (" + status.getOutput() + ") is open, but took no bell just now",
                  "bellctl ring    # if that is dropped too, restart the sound server"));
    }
    diagnosis.conclude(
        "speaker",
        findings,
        "the output (" + status.getOutput() + ") works, and every sound can be read");
    if (!status.hasAgent()) {
      mentionAgents(
          daemon
              .control(control -> control.listAgents(ListAgentsRequest.getDefaultInstance()))
              .getAgentsList());
    }
  }

  private static boolean isAgentWithNowhereToPlay(DaemonStatus status) {
    return status.hasAgent()
        && !Daemons.hasSounds(status)
        && status.getOutput().isEmpty()
        && status.getAgent().getServersCount() == 0;
  }

  /**
   * Names the room's agents that may go unheard. That is no fault of the daemon, but the doctor on
   * such an agent's machine tells its user to look here.
   */
  private void mentionAgents(List<AgentInfo> agents) {
    mention(
        "version",
        agents,
        agent -> agent.getDisplaysCount() > 0 && OtherVersions.isOther(agent.getVersion()),
        "of another version than this bellctl (see bellctl agents); "
            + OtherVersions.UPGRADE_TOGETHER);
    mention("agents", agents, AgentInfo::getMuted, "muted; bellctl unmute --agent NAME ends that");
    mention(
        "agents",
        agents,
        agent -> agent.hasVolume() && agent.getVolume() == 0,
        "at volume 0; bellctl volume --agent NAME 100 ends that");
  }

  private void mention(
      String link, List<AgentInfo> agents, Predicate<AgentInfo> which, String state) {
    List<String> names = agents.stream().filter(which).map(AgentInfo::getName).toList();
    if (!names.isEmpty()) {
      String others = names.size() > 1 ? " and " + (names.size() - 1) + " more are " : " is ";
      diagnosis.note(link, "the agent " + names.get(0) + others + state);
    }
  }
}
