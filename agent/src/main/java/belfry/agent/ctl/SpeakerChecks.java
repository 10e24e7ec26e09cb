package belfry.agent.ctl;

import belfry.agent.link.Discovery;
import belfry.agent.link.Keyring;
import belfry.agent.link.KnownDaemons;
import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Findings;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.cli.Command;
import belfry.common.cli.Version;
import belfry.common.net.CallFailure;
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
    return isMachineInARoom() && !Keyring.ofMachine().isPaired();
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

  /** One that an agent streams to. Old and new work together, so its age is no fault. */
  void examine(Server server) {
    examine(
        new Daemons(Optional.of(Address.parseServer(server.getAddress())), server.getPlaintext()));
    if (Version.isOlder(server.getVersion(), Command.version())) {
      diagnosis.pass(
          "version",
          "the daemon at "
              + server.getAddress()
              + " is "
              + OlderProcesses.age(server.getVersion())
              + "; bells sound, but newer features need it upgraded");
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
              notFound.getMessage(), "xbelld    # or soundd, for a speaker with no display"));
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
        && status.getAgent().getServersCount() == 0) {
      findings =
          List.of(
              Findings.of(
                  status.getOutputProblem(),
                  "sudo apt install belfry-soundd && xbelld -replace    # or pair with a speaker; see bellctl pair"));
    }
    diagnosis.conclude(
        "speaker",
        findings,
        "the output " + status.getOutput() + " works, and every sound can be read");
    if (!status.hasAgent()) {
      noteOlderAgents(daemon);
    }
  }

  private void noteOlderAgents(Daemons daemon) {
    List<String> older =
        daemon
            .control(control -> control.listAgents(ListAgentsRequest.getDefaultInstance()))
            .getAgentsList()
            .stream()
            .filter(
                agent ->
                    agent.getDisplaysCount() > 0
                        && Version.isOlder(agent.getVersion(), Command.version()))
            .map(AgentInfo::getName)
            .toList();
    if (!older.isEmpty()) {
      diagnosis.pass(
          "version",
          "agents older than this bellctl ring here: "
              + older.get(0)
              + (older.size() > 1 ? " and " + (older.size() - 1) + " more" : "")
              + "; see bellctl agents");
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
