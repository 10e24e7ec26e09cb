package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.XlibClient;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import io.grpc.Status;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Floods and limits. */
class FairnessIT extends EndToEnd {
  @Test
  void floodBecomesAShortCleanBurstAndStarvesNobody() {
    Monitor speaker = desktop();
    rig.tone("Loud.wav", 600, 3000);
    rig.tone("Quiet.wav", 1500, 100);
    Child agent = rig.xbelld("-volume", "-100");
    XlibClient quiet = rig.client("Quiet");

    rig.client("Loud").bells(300, 0);
    quiet.bell(0);

    Heard burst = speaker.next();
    assertThat(burst.millis()).isBetween(200, 700);
    assertThat(burst.peak()).isLessThan(0.995);
    assertThat(burst.amplitudeAt(1500)).isGreaterThan(0.1);
    agent.await(" rang ", 301);
    assertThat(agent.count("dropped: flood")).isGreaterThan(290);
  }

  @Test
  void xtermsOwnPacedFloodDoesNotRingOutItsLongClip() {
    Monitor speaker = desktop();
    rig.tone("XTerm.wav", 600, 20_000);
    rig.xbelld("-cache", "4096");
    // The shell stays, or the last bell could be named for a next command, with a flood of its own.
    rig.start("xterm", "-e", "timeout 2 sh -c 'while :; do printf \"\\a\"; done'; read line");
    assertThat(speaker.next().spanMillis()).isBetween(1000, 10_000);
  }

  @Test
  void deliberateRepeatsAllSound() {
    Child agent = quietAgent();
    XlibClient client = rig.client("App");
    for (int i = 0; i < 10; i++) {
      client.bell(0);
      Await.pace(250);
    }
    agent.await("played", 10);
  }

  @Test
  void agentThatEndsItsStreamStillGetsEachOutcome() {
    String address = loopback();
    rig.tone("default.wav", 600, 3000);
    rig.soundd("--listen", address, "--output", "null");
    List<RawAgent> crowd =
        IntStream.range(0, 100).mapToObj(i -> rig.own(RawAgent.plain(address, "h" + i))).toList();
    for (int round = 1; round <= 10; round++) {
      BellEvent.Builder bell = BellEvent.newBuilder().setSequence(round);
      crowd.forEach(each -> each.ring(bell));
      Await.pace(120);
    }
    crowd.forEach(RawAgent::finish);
    for (RawAgent each : crowd) {
      assertThat(each.awaitEnd().isOk()).isTrue();
      assertThat(each.outcomes).map(BellOutcome::getSequence).hasSize(10).doesNotHaveDuplicates();
    }
    assertThat(ControlClient.ofSoundd(rig).count(Fate.FATE_BUSY)).isPositive();
  }

  @Test
  void bellPastALimitIsInvalid() {
    RawAgent agent = agentOf(startDaemon());
    assertThat(
            Stream.of(
                    BellEvent.newBuilder().setTitle("x".repeat(1024)),
                    BellEvent.newBuilder().setTitle("x".repeat(1025)),
                    BellEvent.newBuilder().setGain(Float.NaN))
                .map(bell -> agent.ringAndWait(bell).getFate()))
        .containsExactly(Fate.FATE_PLAYED, Fate.FATE_INVALID, Fate.FATE_INVALID);
  }

  @Test
  void messageOfALaterKindIsSkipped() {
    RawAgent agent = agentOf(startDaemon());
    agent.send(AgentMessage.getDefaultInstance());
    assertThat(agent.ringAndWait(BellEvent.newBuilder()).getFate()).isEqualTo(Fate.FATE_PLAYED);
  }

  @Test
  void agentThatFloodsStarvesNoOther() {
    String address = startDaemon();
    RawAgent rude = agentOf(address);
    IntStream.range(0, 500)
        .forEach(i -> rude.ring(BellEvent.newBuilder().setClientClass("App" + i)));
    assertThat(agentOf(address).ringAndWait(BellEvent.newBuilder()).getFate())
        .isEqualTo(Fate.FATE_PLAYED);
    rude.finish();
    rude.awaitEnd();
    assertThat(ControlClient.ofSoundd(rig).count(Fate.FATE_FLOOD)).isGreaterThan(300);
  }

  @Test
  void messageOverTheLimitEndsOnlyItsOwnStream() {
    String address = startDaemon();
    RawAgent rude = agentOf(address);
    RawAgent polite = agentOf(address);
    rude.ring(BellEvent.newBuilder().setTitle("x".repeat(20_000)));
    assertThat(rude.awaitEnd().getCode())
        .isIn(Status.Code.RESOURCE_EXHAUSTED, Status.Code.CANCELLED);
    assertThat(polite.ringAndWait(BellEvent.newBuilder()).getFate()).isEqualTo(Fate.FATE_PLAYED);
  }

  private String startDaemon() {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    return address;
  }

  private RawAgent agentOf(String address) {
    return rig.own(RawAgent.plain(address, "host"));
  }
}
