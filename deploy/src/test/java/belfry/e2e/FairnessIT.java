package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.XlibClient;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import io.grpc.Status;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Floods, as they are heard and as a real daemon meets them. */
@Alone
class FairnessIT extends EndToEnd {
  @Test
  void floodBecomesAShortBurstThatAnotherBellIsHeardThrough() {
    Monitor speaker = desktop();
    rig.tone("Loud.wav", 600, 3000);
    rig.tone("Quiet.wav", 1500, 100);
    Child agent = rig.xbelld("-volume", "-100");
    XlibClient quiet = rig.client("Quiet");

    rig.client("Loud").bells(300, 0);
    quiet.bell(0);

    Heard burst = speaker.next();
    // The burst lasts as long as the flood takes to arrive, but the clip must not ring out.
    assertThat(burst.millis()).isBetween(200, 2500);
    assertThat(burst.peak()).isLessThan(0.995);
    assertThat(burst.amplitudeAt(1500)).isGreaterThan(0.1);
    agent.await(" rang ", 301);
    // A program may sound ten beeps a second, so a slow machine drops fewer.
    assertThat(agent.count("dropped: flood")).isGreaterThan(250);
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

  /** Every bell is past its deadline, which makes the daemon ask for a hold. */
  @Test
  void onlyTheClientThatFloodsThroughAHoldIsEnded() {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    RawAgent rude = rig.own(RawAgent.plain(address, "rude"));
    RawAgent polite = rig.own(RawAgent.plain(address, "polite"));
    rude.ringAndWait(BellEvent.newBuilder());
    Await.until(
        "the end of the stream",
        () -> {
          IntStream.range(0, 1000)
              .forEach(i -> rude.ring(BellEvent.newBuilder().setDeadlineNanos(1)));
          return rude.end.isDone();
        });
    assertThat(rude.awaitEnd().getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
    assertThat(rude.awaitEnd().getDescription()).contains("hold");
    assertThat(polite.ringAndWait(BellEvent.newBuilder()).getFate()).isEqualTo(Fate.FATE_PLAYED);
  }
}
