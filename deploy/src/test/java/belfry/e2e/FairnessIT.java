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
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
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
  void everyBellThatACrowdKeepsOutIsAnswered() {
    String address = loopback();
    rig.xvfb();
    rig.tone("default.wav", 600, 3000);
    rig.soundd("--listen", address, "--output", "null");
    Child agent = rig.xbelld("-server", address);
    XlibClient client = rig.client("App");
    List<RawAgent> crowd =
        IntStream.range(0, 100).mapToObj(i -> rig.own(RawAgent.plain(address, "h" + i))).toList();
    ControlClient control = ControlClient.ofSoundd(rig);
    AtomicInteger rounds = new AtomicInteger();

    Await.until(
        "a run of refusals",
        () -> {
          int round = rounds.incrementAndGet();
          crowd.forEach(each -> each.ring(BellEvent.newBuilder().setSequence(round)));
          client.bell(0);
          Await.pace(120);
          return agent.count("is busy") >= 5;
        });

    agent.await(" rang ", rounds.get());
    assertThat(agent.count("dropped: no daemon")).isZero();
    long refused = agent.count("is busy");
    for (RawAgent each : crowd) {
      each.finish();
      assertThat(each.awaitEnd().isOk()).isTrue();
      assertThat(each.outcomes)
          .map(BellOutcome::getSequence)
          .hasSize(rounds.get())
          .doesNotHaveDuplicates();
      refused += each.outcomes.stream().filter(o -> o.getFate() == Fate.FATE_BUSY).count();
    }
    long all = refused;
    Await.until("the daemon to count " + all, () -> control.count(Fate.FATE_BUSY) == all);
  }

  @Test
  void agentPastALimitIsRefusedAndOthersKeepRinging() {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    RawAgent rude = rig.own(RawAgent.plain(address, "rude"));
    RawAgent polite = rig.own(RawAgent.plain(address, "polite"));

    assertThat(rude.ringAndWait(BellEvent.newBuilder().setTitle("x".repeat(1025))).getFate())
        .isEqualTo(Fate.FATE_INVALID);
    assertThat(rude.ringAndWait(BellEvent.newBuilder().setGain(Float.NaN)).getFate())
        .isEqualTo(Fate.FATE_INVALID);
    // A message of a kind from some later version.
    rude.send(AgentMessage.getDefaultInstance());
    for (int i = 0; i < 500; i++) {
      rude.ring(BellEvent.newBuilder().setClientClass("App" + i));
    }
    assertThat(polite.ringAndWait(BellEvent.newBuilder().setTitle("x".repeat(1024))).getFate())
        .isEqualTo(Fate.FATE_PLAYED);
    rude.ring(BellEvent.newBuilder().setTitle("x".repeat(20_000)));

    assertThat(rude.awaitEnd().getCode())
        .isIn(Status.Code.RESOURCE_EXHAUSTED, Status.Code.CANCELLED);
    assertThat(ControlClient.ofSoundd(rig).count(Fate.FATE_FLOOD)).isGreaterThan(300);
    assertThat(polite.ringAndWait(BellEvent.newBuilder()).getFate()).isEqualTo(Fate.FATE_PLAYED);
  }
}
