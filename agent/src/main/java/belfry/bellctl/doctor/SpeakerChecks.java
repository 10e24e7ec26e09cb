package belfry.bellctl.doctor;

import belfry.agent.speaker.link.Discovery;
import belfry.agent.speaker.link.Keyring;
import belfry.agent.speaker.link.KnownDaemons;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.SystemSpeaker;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.bell.EmbeddedDaemon;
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
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Predicate;

/** The doctor's checks from a daemon's socket to its output. */
final class SpeakerChecks {
  private final Diagnosis diagnosis;

  SpeakerChecks(Diagnosis diagnosis) {
    this.diagnosis = diagnosis;
  }

  /** Whether the machine is paired, or has a token to be paired by. */
  static boolean isMachineInARoom() {
    return Keyring.ofMachine().isPaired() || Files.exists(Keyring.MACHINE_TOKEN);
  }

  static boolean isEnrolling() {
    return !Keyring.ofMachine().isPaired() && Files.exists(Keyring.MACHINE_TOKEN);
  }

  /** The command {@code xbelld}, with what it needs to have somewhere to play. */
  static String startAgent(String xbelld) {
    if (isMachineInARoom() || hasSoundd()) {
      return xbelld;
    }
    return Keyring.ofUser().isPaired()
        ? xbelld + " -server auto"
        : "sudo apt install belfry-soundd && "
            + xbelld
            + "    # or pair with a speaker; see bellctl pair";
  }

  private static boolean hasSoundd() {
    return ServiceLoader.load(EmbeddedDaemon.Provider.class).stream().findAny().isPresent();
  }

  void reportEnrolment() {
    diagnosis.fail(
        "enrolment",
        Findings.of(
            "this machine has a fleet token, but has not enrolled with a speaker yet",
            "sudo systemctl restart belfry-enrol    # sudo journalctl -u belfry-enrol says what it lacks"));
  }

  void examineService(SystemSpeaker.State state) {
    SystemSpeaker.findings(state).forEach(finding -> diagnosis.fail("service", finding));
    if (state == SystemSpeaker.State.RUNNING) {
      diagnosis.pass(
          "service",
          "belfry-speaker is running"
              + (SystemSpeaker.isOurs() ? "" : "; sudo bellctl doctor checks it"));
    }
  }

  /** One that an agent streams to. */
  void examine(Server server) {
    examine(
        new Daemons(Optional.of(Address.parseServer(server.getAddress())), server.getPlaintext()));
    if (OtherVersions.isOther(server.getVersion())) {
      diagnosis.pass(
          "version",
          "the daemon at "
              + server.getAddress()
              + " is "
              + OtherVersions.describe(server.getVersion())
              + "; " + OtherVersions.UPGRADE_TOGETHER);
    }
  }

  private void examineDiscovery() {
    try {
      new Discovery().close();
      diagnosis.pass("discovery", "Avahi is there to find a daemon that has moved");
    } catch (IOException e) {
      diagnosis.pass(
          "discovery", "only a daemon's last address is tried, since " + Failure.reason(e));
    }
  }

  void examine(Daemons daemon) {
    Optional<Address> server = daemon.server();
    if (server.equals(Optional.of(Address.AUTO))) {
      examineDiscovery();
    }
    Fate fate;
    try {
      fate = daemon.tryToRing(BellEvent.newBuilder().setRehearsal(true).build()).getFate();
      diagnosis.pass(
          "daemon",
          "the daemon" + server.map(address -> " at " + address).orElse("") + " takes bells");
    } catch (Failure notFound) {
      diagnosis.fail(
          "daemon",
          Findings.of(
              notFound.getMessage(),
              hasSoundd()
                  ? "xbelld    # or soundd, for a speaker with no display"
                  : startAgent("xbelld")));
      return;
    } catch (IOException e) {
      diagnosis.fail(
          "daemon",
          Findings.of(
              "cannot reach soundd at " + daemon.ringAddress() + ": " + Failure.reason(e),
              remedy(daemon.ringAddress(), e)));
      return;
    }
    if (daemon.findControl().isPresent()) {
      examineOwn(daemon);
    } else {
      // A rehearsal that got as far as the output is "silent".
      String problem =
          "a bell there would be "
              + BellWords.result(BellOutcome.newBuilder().setFate(fate).build());
      diagnosis.conclude(
          "speaker",
          fate == Fate.FATE_SILENT
              ? List.of()
              : List.of(Findings.of(problem, "bellctl doctor    # on the daemon's machine")),
          "it has an output; run bellctl doctor there for more");
    }
  }

  private void examineOwn(Daemons daemon) {
    DaemonStatus status = daemon.examine();
    if (!status.getAnnounceProblem().isEmpty()) {
      diagnosis.pass(
          "announce",
          "agents must be given this daemon's address, since " + status.getAnnounceProblem());
    }
    List<Finding> findings = status.getFindingsList();
    if (daemon.reachesSystemSpeaker()) {
      findings = findings.stream().map(SystemSpeaker::withSudo).toList();
    } else if (status.hasAgent()
        && status.getDirectory().isEmpty()
        && status.getOutput().isEmpty()
        && status.getAgent().getServersCount() == 0) {
      findings = List.of(Findings.of(status.getOutputProblem(), startAgent("xbelld -replace")));
    }
    diagnosis.conclude(
        "speaker",
        findings,
        (status.getOutput().startsWith("the ") ? "" : "the output ")
            + status.getOutput()
            + " works, and every sound can be read");
    if (!status.hasAgent()) {
      noteAgents(daemon);
    }
  }

  /**
   * None of these is a fault here, but an agent's own doctor sends its user here to learn of them.
   */
  private void noteAgents(Daemons daemon) {
    List<AgentInfo> agents =
        daemon
            .control(control -> control.listAgents(ListAgentsRequest.getDefaultInstance()))
            .getAgentsList();
    note(
        "version",
        agents,
        agent ->
            agent.getDisplaysCount() > 0 && OtherVersions.isOther(agent.getVersion()),
        "of another version than this bellctl, as bellctl agents shows; " + OtherVersions.UPGRADE_TOGETHER);
    note("agents", agents, AgentInfo::getMuted, "muted; bellctl unmute --agent NAME ends that");
    note(
        "agents",
        agents,
        agent -> agent.hasVolume() && agent.getVolume() == 0,
        "at volume 0; bellctl volume --agent NAME 100 ends that");
  }

  private void note(String link, List<AgentInfo> agents, Predicate<AgentInfo> which, String state) {
    List<String> names = agents.stream().filter(which).map(AgentInfo::getName).toList();
    if (!names.isEmpty()) {
      diagnosis.pass(
          link,
          "the agent "
              + names.get(0)
              + (names.size() > 1 ? " and " + (names.size() - 1) + " more are " : " is ")
              + state);
    }
  }

  private static String remedy(Address address, IOException problem) {
    CallFailure.Reason reason =
        problem instanceof CallFailure known ? known.reason() : CallFailure.Reason.OTHER;
    if (reason == CallFailure.Reason.NOT_PAIRED
        || (reason == CallFailure.Reason.HUNG_UP && address instanceof Address.Tcp)) {
      return new KnownDaemons().usesMachineKey(address)
          ? "sudo bellctl pair --system CODE    # with a CODE from bellctl pair on the daemon's machine"
          : "bellctl pair    # on the daemon's machine; then run here what it prints";
    }
    if (address.equals(Address.AUTO)) {
      return "soundd --listen 0.0.0.0    # on the daemon's machine; both need avahi-daemon";
    }
    boolean elsewhere =
        address instanceof Address.Tcp tcp && !tcp.host().matches("localhost|127\\..*|::1");
    return elsewhere
        ? "soundd --listen 0.0.0.0:"
            + ((Address.Tcp) address).port()
            + "    # on the daemon's machine"
        : "soundd --listen " + Text.shellWord(address.toString());
  }
}
