package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Crowd;
import belfry.rig.RawAgent;
import belfry.rig.XlibClient;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.HistoryEntry;
import java.util.LongSummaryStatistics;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A thousand agents that ring four times a second, at a speaker that has room for few of them. */
@Tag("slow")
@Alone
class CrowdIT extends EndToEnd {
  private final String address = loopback();
  private ControlClient control;

  @BeforeEach
  void startTheSpeaker() {
    rig.tone("default.wav", 600, 3000);
    rig.soundd("--listen", address, "--output", "null");
    control = ControlClient.ofSoundd(rig);
  }

  @Test
  void everyHeldBellIsCounted() {
    Crowd crowd = heldCrowd();
    crowd.stopRinging();
    Await.until("the count of every bell", () -> control.total() == crowd.rung());
    assertThat(control.count(Fate.FATE_BUSY)).isEqualTo(crowd.count(Fate.FATE_BUSY));
  }

  @Test
  void quietAgentIsPlayedEachTime() {
    RawAgent quiet = rig.own(RawAgent.plain(address, "quiet"));
    heldCrowd();
    for (int i = 0; i < 6; i++) {
      assertThat(quiet.ringAndWait(BellEvent.newBuilder()).getFate()).isEqualTo(Fate.FATE_PLAYED);
      Await.pace(1000);
    }
  }

  @Test
  void agentAgreesWithTheDaemonOnItsCount() {
    rig.xvfb();
    Child agent = rig.xbelld("-server", address);
    XlibClient client = rig.client("App");
    Crowd crowd = heldCrowd();
    Queue<HistoryEntry> judged = control.follow();
    AtomicInteger rung = new AtomicInteger();
    Await.until(
        "a run of refusals",
        () -> {
          client.bell(0);
          rung.incrementAndGet();
          Await.pace(200);
          return agent.count("is busy") >= 15;
        });
    agent.await(" rang ", rung.get());
    agent.close();
    crowd.stopRinging();
    Await.until("the count of every bell", () -> control.total() == crowd.rung() + rung.get());
    assertThat(control.count(Fate.FATE_BUSY))
        .isEqualTo(crowd.count(Fate.FATE_BUSY) + agent.count("is busy"));
    assertThat(judged)
        .filteredOn(entry -> entry.getBell().getClientClass().equals("App"))
        .as("the agent's bells that no hold kept from being judged")
        .hasSizeBetween(5, rung.get() - 5);
  }

  /** Returns once the bells that the daemon has judged are under half of those rung meanwhile. */
  private Crowd heldCrowd() {
    Crowd crowd = rig.own(new Crowd(address));
    crowd.growTo(1000);
    crowd.startRinging();
    Await.until(
        "the crowd to be held",
        () -> {
          Await.pace(500);
          LongSummaryStatistics judged =
              control.history().stream()
                  .mapToLong(entry -> entry.getBell().getSequence())
                  .summaryStatistics();
          return judged.getMax() - judged.getMin() > 2 * judged.getCount();
        });
    return crowd;
  }
}
