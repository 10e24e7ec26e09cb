package belfry.bellctl.doctor;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.SystemSpeaker;
import belfry.common.options.Command;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.BellEvent;
import belfry.v1.ControlGrpc;
import belfry.v1.Fate;
import belfry.v1.Finding;
import belfry.v1.RingGrpc;
import io.grpc.Status;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole examination, of fake daemons in a login that has no display. */
class DoctorTest extends WithFakeDaemons {
  private final Transcript said = new Transcript();
  private Machine machine = new Machine(SpeakerService.UNUSED, true, Machine.Pairing.NONE, true);

  @Test
  void healthyAgentPassesEachLink() {
    agent();

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .containsExactly(
            "ok    an agent is listening",
            "ok    no running terminal is known to keep its bell from us",
            "ok    the agent has all that its rules and flags need",
            "ok    the daemon takes bells",
            "ok    the output (pulse) works, and every sound can be read");
  }

  @Test
  void userWhoHasNotRunSetupIsSentToIt() {
    machine = new Machine(SpeakerService.UNUSED, true, Machine.Pairing.NONE, false);

    assertThat(examine()).isFalse();
    assertThat(faults())
        .containsExactly("no daemon is running for this user or display", "bellctl setup");
  }

  @Test
  void agentWithNoShellHookIsNoFault() {
    machine = new Machine(SpeakerService.UNUSED, true, Machine.Pairing.NONE, false);
    agent();

    assertThat(examine()).isTrue();
    assertThat(said.lines()).anyMatch(line -> line.matches("NOTE .*bellctl setup adds it"));
  }

  @Test
  void loginWithNoDesktopIsGivenAnAgentThatNeedsNone() {
    examine();

    assertThat(faults()).endsWith("xbelld -nodisplay");
  }

  @Test
  void ownOutputThatDropsTheRehearsalIsAFault() {
    agent().givesBells(Fate.FATE_NO_OUTPUT);

    assertThat(examine()).isFalse();
    assertThat(faults().get(0)).contains("took no bell");
  }

  @Test
  void onlyBellIsARehearsal() {
    FakeDaemon agent = agent();

    examine();

    assertThat(agent.received(BellEvent.class)).map(BellEvent::getRehearsal).containsExactly(true);
  }

  @Test
  void commandReportsEachLinkAsJson() {
    FakeDaemon soundd =
        soundd()
            .withStatus(
                status -> status.addFindings(Findings.of("the daemon is muted", "bellctl unmute")));

    BellctlRun run = bellctl("doctor", "--json", "--server", soundd.socket().toString());

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.lines())
        .startsWith(
            "{\"link\":\"display\",\"ok\":true,\"detail\":\"there is no display here, and a soundd needs none\"}")
        .endsWith(
            "{\"link\":\"speaker\",\"ok\":false,\"detail\":\"the daemon is muted\",\"remedy\":\"bellctl unmute\"}");
  }

  @Test
  void processThatDoesNotAnswerEndsTheExamination() {
    FakeDaemon agent = agent().refuses(ControlGrpc.getGetStatusMethod(), Status.DEADLINE_EXCEEDED);

    assertThat(examine()).isFalse();
    assertThat(said.lines())
        .hasSize(2)
        .startsWith(
            "FAIL  no answer from " + agent.socket() + "; its process may be stopped or hung");
  }

  @Test
  void whatTheAgentsRulesLackIsAFault() {
    agent()
        .withStatus(
            status ->
                status
                    .getAgentBuilder()
                    .setWayland(true)
                    .addFindings(Findings.of("no such sound", "edit it"))
                    .addUnavailable(Findings.of("-flash needs X", "drop it")));

    assertThat(examine()).isFalse();
    assertThat(faults()).containsExactly("no such sound", "edit it", "-flash needs X", "drop it");
  }

  @Test
  void flagThatNeedsADesktopIsOnlyALimitWhereThereIsNone() {
    Finding typing = Findings.of("+typing cannot work", "drop it");
    agent().withStatus(status -> status.getAgentBuilder().addUnavailable(typing));

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .contains("LIMIT +typing cannot work")
        .noneMatch(line -> line.contains("has all that"));
  }

  @Test
  void missingNotificationServerIsOnlyALimitWithNoDesktop() {
    Finding popup = Findings.of("no notification can be shown: no bus", "dunst");
    agent().withStatus(status -> status.getAgentBuilder().addFindings(popup));

    assertThat(examine()).isTrue();
    assertThat(said.lines()).contains("LIMIT " + popup.getProblem());
  }

  @ParameterizedTest
  @ValueSource(strings = {"xbelld.conf", "rules.cf"})
  void damagedFileIsNamedWithItsLine(String name) {
    Path file = home.write(".config/belfry/" + name, "\nnonsense (\n");
    agent();

    assertThat(examine()).isFalse();
    assertThat(faults())
        .satisfiesExactly(
            problem -> assertThat(problem).contains(file + ":2"),
            remedy -> assertThat(remedy).endsWith(file + "    # and mend line 2"));
  }

  @Test
  void missingAgentIsOneFault() {
    said.diagnosis.fail("agent", Findings.of("no agent", "bellctl setup"));
    examine();

    assertThat(faults()).noneMatch(line -> line.contains("no daemon"));
  }

  @Test
  void adviceForAViewerIsNoFault() {
    agent().withStatus(status -> status.getAgentBuilder().setViewer("bells go to the viewer"));

    assertThat(examine()).isTrue();
    assertThat(said.lines()).contains("NOTE  bells go to the viewer");
  }

  @Test
  void soundlessAgentNeedsNoSpeaker() {
    agent()
        .withStatus(
            status -> status.clearOutput().clearDirectory().getAgentBuilder().setSoundless(true));

    assertThat(examine()).isTrue();
    assertThat(said.lines()).endsWith("ok    the agent's volume is 0, so it needs no speaker");
  }

  @Test
  void agentWithNowhereToPlayIsStartedAgainWithAServer() {
    machine = new Machine(SpeakerService.UNUSED, false, Machine.Pairing.USER, true);
    agent()
        .withStatus(
            status -> status.clearOutput().clearDirectory().setOutputProblem("not installed"));

    examine();

    assertThat(faults()).containsExactly("not installed", "xbelld -replace -server auto");
  }

  @Test
  void mutedSeatIsAFaultThoughItsServerPlays() {
    agentWithServer(workingServer()).withStatus(status -> status.setMuted(true));

    examine();

    assertThat(faults()).containsExactly("this seat is muted", "bellctl unmute");
  }

  @Test
  void someoneElsesDaemonIsJudgedByTheRehearsal() {
    Address server = workingServer();
    agentWithServer(server);

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .endsWith(
            "ok    the daemon at " + server + " takes bells",
            "ok    it has an output; run bellctl doctor there for more");
  }

  @Test
  void droppedRehearsalSendsTheUserToTheDaemonsMachine() {
    agentWithServer(someoneElsesSoundd().givesBells(Fate.FATE_NO_OUTPUT).socket());

    examine();

    assertThat(faults())
        .containsExactly(
            "a bell there would be dropped: no sound output",
            "bellctl doctor    # on the daemon's machine");
  }

  @Test
  void serverThatIsNotThereIsToBeStarted() {
    Address server = new Address.Unix(home.path().resolve("missing"));
    agentWithServer(server);

    examine();

    assertThat(faults())
        .containsExactly(
            "cannot reach soundd at " + server + ": no such socket", "soundd --listen " + server);
  }

  @Test
  void serverWhosePortIsClosedIsToBeStarted() throws IOException {
    // A socket that is bound but does not listen keeps the port ours, and refuses connections.
    try (Socket reserved = new Socket()) {
      reserved.bind(new InetSocketAddress("127.0.0.1", 0));
      Address server = new Address.Tcp("127.0.0.1", reserved.getLocalPort());
      agentWithServer(server);

      examine();

      assertThat(faults())
          .satisfiesExactly(
              problem -> assertThat(problem).startsWith("cannot reach soundd at " + server),
              remedy -> assertThat(remedy).isEqualTo("soundd --listen " + server));
    }
  }

  @Test
  void serverThatDoesNotKnowUsIsToBePairedWith() {
    FakeDaemon server =
        someoneElsesSoundd()
            .refuses(
                RingGrpc.getRingOnceMethod(), Status.UNAUTHENTICATED.withDescription("not paired"));
    agentWithServer(server.socket());

    examine();

    assertThat(faults())
        .satisfiesExactly(
            problem -> assertThat(problem).endsWith(": not paired"),
            remedy -> assertThat(remedy).contains("bellctl pair"));
  }

  @Test
  void machineThatHasNotEnrolledIsAFault() {
    machine = new Machine(SpeakerService.UNUSED, false, Machine.Pairing.ENROLLING, true);

    examine();

    assertThat(faults())
        .satisfiesExactly(
            problem -> assertThat(problem).contains("has not enrolled"),
            remedy -> assertThat(remedy).startsWith("sudo systemctl restart belfry-enrol"));
  }

  @Test
  void serviceThatWeMayNotControlIsNoMissingDaemon() {
    machine =
        new Machine(
            new SpeakerService(SystemSpeaker.State.RUNNING, false, ""),
            true,
            Machine.Pairing.NONE,
            true);

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .endsWith("NOTE  belfry-speaker is running; sudo bellctl doctor checks it");
  }

  @Test
  void damagedPairingsAreAFaultLikeAnyOther() {
    Path file = home.write(".local/state/belfry/daemons", "nonsense\n");
    agent();

    new SpeakerChecks(said.diagnosis, Machine.gather(SpeakerService.UNUSED))
        .examine(Daemons.nearest());

    assertThat(faults().get(0)).startsWith(file + ":1: ");
  }

  @Test
  void daemonThatCannotAnnounceItselfIsNoFault() {
    soundd().withStatus(status -> status.setAnnounceProblem("Avahi is not running"));

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .contains("NOTE  agents must be given this daemon's address, since Avahi is not running");
  }

  @Test
  void roomsUnheardAgentsAreOnlyMentioned() {
    sounddWith(
        AgentInfo.newBuilder().setName("pc1").setMuted(true),
        AgentInfo.newBuilder().setName("pc2").setMuted(true).setVolume(0),
        AgentInfo.newBuilder().setName("pc3"));

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .endsWith(
            "NOTE  the agent pc1 and 1 more are muted; bellctl unmute --agent NAME ends that",
            "NOTE  the agent pc2 is at volume 0; bellctl volume --agent NAME 100 ends that");
  }

  @Test
  void ownProcessOfAnotherVersionIsAFault() {
    // No process can have these ids, so neither has a command line to start it by.
    agent().withStatus(status -> status.setVersion("1.1.0").setPid(5_000_001));
    soundd().withStatus(status -> status.setVersion("9.0.0").setPid(5_000_002));

    examine();

    assertThat(faults())
        .containsExactly(
            "the agent (pid 5000001) is version 1.1.0, but this bellctl is " + Command.version(),
            "kill 5000001    # and start it again as you did",
            "soundd (pid 5000002) is version 9.0.0, but this bellctl is " + Command.version(),
            "kill 5000002    # and start it again as you did");
  }

  @Test
  void someoneElsesDaemonOfAnotherVersionIsOnlyMentioned() {
    Address server = workingServer();
    agentWithServer(server)
        .withStatus(status -> status.getAgentBuilder().getServersBuilder(0).setVersion("1.1.0"));

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .last()
        .asString()
        .startsWith("NOTE  the daemon at " + server + " is version 1.1.0")
        .endsWith("upgraded together");
  }

  @Test
  void daemonThatTheAgentHasNotReachedYetIsMentioned() {
    Address server = workingServer();
    agentWithServer(server)
        .withStatus(status -> status.getAgentBuilder().getServersBuilder(0).clearVersion());

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .endsWith("NOTE  the agent had not yet reached " + server + "; it tries each second");
  }

  @Test
  void onlyAConnectedAgentOfAnotherVersionIsMentioned() {
    sounddWith(
        AgentInfo.newBuilder().setName("absent").setVersion("1.1.0"),
        AgentInfo.newBuilder().setName("same").setVersion(Command.version()).addDisplays(":0"),
        AgentInfo.newBuilder().setName("pc3").setVersion("1.1.0").addDisplays(":0"));

    assertThat(examine()).isTrue();
    assertThat(said.lines())
        .last()
        .asString()
        .startsWith("NOTE  the agent pc3 is of another version")
        .endsWith("upgraded together");
  }

  private boolean examine() {
    return new Doctor(Daemons.nearest(), said.diagnosis).examine(machine);
  }

  /** Each fault's problem, and then its remedy. */
  private List<String> faults() {
    return said.lines().stream()
        .filter(line -> !line.matches("(ok|NOTE) .*"))
        .map(line -> line.replaceFirst("^(FAIL| +run:) +", ""))
        .toList();
  }

  private Address workingServer() {
    return someoneElsesSoundd().givesBells(Fate.FATE_SILENT).socket();
  }

  private void sounddWith(AgentInfo.Builder... agents) {
    AgentList.Builder list = AgentList.newBuilder();
    List.of(agents).forEach(list::addAgents);
    soundd().answers(ControlGrpc.getListAgentsMethod(), list);
  }
}
