package belfry.soundd.room;

import static belfry.soundd.room.LocalRoom.pair;
import static belfry.soundd.room.LocalRoom.ringOnce;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import belfry.soundd.LocalDaemon;
import belfry.v1.AgentInfo;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.HistoryEntry;
import belfry.v1.HookReport;
import belfry.v1.RingGrpc;
import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RingServiceTest {
  @TempDir Path state;
  private LocalRoom local;

  @BeforeEach
  void open() {
    local = LocalRoom.listening(state);
  }

  @AfterEach
  void close() {
    local.close();
  }

  @Test
  void unpairedAgentIsKnownByTheHostThatItClaims() throws InterruptedException {
    new OpenStream(local.plain(), "tower").ringAndWait(BellEvent.newBuilder());
    assertThat(local.history("")).map(HistoryEntry::getAgent).containsExactly("unpaired:tower");
  }

  @Test
  void pairedAgentCannotClaimAnotherHost() {
    ringOnce(local.paired("kiosk"), BellEvent.newBuilder().setAgentHost("boss"));
    assertThat(local.history(""))
        .map(HistoryEntry::getAgent, entry -> entry.getBell().getAgentHost())
        .containsExactly(tuple("kiosk", "kiosk"));
  }

  @Test
  void reportOfAHookIsPlayed() throws Exception {
    HookReport report = HookReport.newBuilder().setCommand("make").setKind("failed").build();
    assertThat(RingGrpc.newBlockingStub(local.plain()).report(report).getFate())
        .isIn(Fate.FATE_PLAYED, Fate.FATE_PENDING);
    LocalDaemon.await("its entry", () -> !local.history("").isEmpty());
    assertThat(local.history(""))
        .map(entry -> entry.getBell().getCommand(), entry -> entry.getOutcome().getFate())
        .containsExactly(tuple("make", Fate.FATE_PLAYED));
  }

  @Test
  void reportOfAnAnswerLeavesNoTrace() {
    HookReport report = HookReport.newBuilder().setCause(HookReport.Cause.CAUSE_PROMPT).build();
    assertThat(RingGrpc.newBlockingStub(local.plain()).report(report).getFate())
        .isEqualTo(Fate.FATE_SILENT);
    assertThat(local.history("")).isEmpty();
  }

  @Test
  void endOfACommandThatHadJustReadInputLeavesNoTrace() {
    HookReport report =
        HookReport.newBuilder()
            .setCause(HookReport.Cause.CAUSE_SHELL_HOOK)
            .setReadInput(true)
            .build();
    assertThat(RingGrpc.newBlockingStub(local.plain()).report(report).getFate())
        .isEqualTo(Fate.FATE_SILENT);
    assertThat(local.history("")).isEmpty();
  }

  @Test
  void rehearsalLeavesNoTrace() throws InterruptedException {
    new OpenStream(local.plain(), "tower").ringAndWait(BellEvent.newBuilder().setRehearsal(true));
    assertThat(local.history("")).isEmpty();
    assertThat(local.agents()).map(AgentInfo::getBellsLastHour).containsExactly(0L);
  }

  @Test
  void bellPastALimitIsInvalid() throws InterruptedException {
    OpenStream agent = new OpenStream(local.plain(), "tower");
    assertThat(
            List.of(
                agent.ringAndWait(BellEvent.newBuilder().setTitle("x".repeat(1024))),
                agent.ringAndWait(BellEvent.newBuilder().setTitle("x".repeat(1025))),
                agent.ringAndWait(BellEvent.newBuilder().setGain(Float.NaN))))
        .containsExactly(Fate.FATE_PLAYED, Fate.FATE_INVALID, Fate.FATE_INVALID);
  }

  @Test
  void deliberateRepeatsAllSound() throws InterruptedException {
    OpenStream agent = new OpenStream(local.plain(), "tower");
    for (int i = 0; i < 10; i++) {
      assertThat(agent.ringAndWait(BellEvent.newBuilder())).isEqualTo(Fate.FATE_PLAYED);
      local.skip(250);
    }
  }

  @Test
  void agentThatFloodsStarvesNoOther() throws InterruptedException {
    OpenStream rude = new OpenStream(local.plain(), "host");
    IntStream.range(0, 500).forEach(i -> rude.ring(program(i)));
    assertThat(new OpenStream(local.plain(), "host").ringAndWait(BellEvent.newBuilder()))
        .isEqualTo(Fate.FATE_PLAYED);
    rude.finish();
    assertThat(local.count(Fate.FATE_FLOOD)).isGreaterThan(300);
  }

  @Test
  void streamsOfOneKeyShareItsLimit() {
    ManagedChannel machine = local.paired("kiosk");
    List<OpenStream> streams =
        IntStream.range(0, 16).mapToObj(i -> new OpenStream(machine, "")).toList();
    // No stream rings more than the 32 that an agent may ring at once.
    IntStream.range(0, 16 * 32).forEach(i -> streams.get(i % 16).ring(program(i)));
    streams.forEach(OpenStream::finish);
    assertThat(local.count(Fate.FATE_FLOOD)).isGreaterThan(300);
  }

  @Test
  void bellsThatAHoldDroppedCountAsThatAgentsOwn() {
    OpenStream agent = new OpenStream(local.paired("kiosk"), "");
    agent.send(AgentMessage.newBuilder().setDropped(7).setUndelivered(2));
    agent.finish();
    assertThat(local.count(Fate.FATE_BUSY)).isEqualTo(7);
    assertThat(local.count(Fate.FATE_UNDELIVERED)).isEqualTo(2);
    assertThat(local.agents()).map(AgentInfo::getBellsLastHour).containsExactly(7L);
  }

  @Test
  void singleBellKeepsTheVersionThatAStreamGave() {
    ManagedChannel machine = local.paired("kiosk");
    new OpenStream(machine, "").finish();
    ringOnce(machine, "App");
    assertThat(local.agents()).map(AgentInfo::getVersion).containsExactly("2.0.0");
  }

  @Test
  void listenerWithNoTlsPairsNobody() {
    assertThatThrownBy(() -> pair(local.plain(), local.invite(false), "kiosk"))
        .hasMessageContaining("needs no pairing");
  }

  private static BellEvent.Builder program(int number) {
    return BellEvent.newBuilder().setClientClass("App" + number);
  }
}
