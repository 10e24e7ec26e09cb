package belfry.soundd.ring;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.mix.Voice;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Flood control, on a clock that the test moves. */
class ChoirTest {
  private final Choir choir = new Choir();
  private final FloodControl agent = new FloodControl(0);
  private long now;

  @Test
  void repeatsAQuarterSecondApartAllSoundEvenStraightAfterAFlood() {
    assertThat(played(agent, "App", 300, 0)).isEqualTo(4);
    assertThat(played(agent, "App", 100, 250)).isEqualTo(100);
  }

  @Test
  void loopingProgramIsHeldToTenASecondAndStarvesNoOther() {
    for (int i = 0; i < 20; i++) {
      assertThat(played(agent, "Loop", 500, 1)).isBetween(5, 9);
      assertThat(played(agent, "Other", 1, 0)).isOne();
    }
  }

  @Test
  void agentCannotGetRoundItsLimitByChangingClass() {
    assertThat(IntStream.range(0, 1000).map(i -> played(agent, "App" + i, 1, 1)).sum())
        .isBetween(60, 72);
  }

  @Test
  void quietAgentTakesAVoiceFromABusyCrowd() {
    List<FloodControl> crowd = Stream.generate(() -> new FloodControl(0)).limit(200).toList();
    for (int round = 0; round < 10; round++) {
      crowd.forEach(member -> played(member, "App", 1, 1));
    }
    assertThat(played(crowd.get(100), "App", 1, 0)).isZero();
    assertThat(played(agent, "App", 1, 0)).isOne();
  }

  @Test
  void keyboardFeedbackAtTypingSpeedPassesFloodControlAndExclusion() {
    assertThat(played(agent, "App", 300, 0)).isEqualTo(4);
    BellEvent.Builder exclusive = BellEvent.newBuilder().setExclusive(true);
    assertThat(ring(agent, exclusive.build())).isEqualTo(Fate.FATE_OVERLAP);
    for (int i = 0; i < 500; i++, now += MILLISECONDS.toNanos(25)) {
      assertThat(ring(agent, exclusive.setOrigin(Origin.ORIGIN_ACCESSX).build()))
          .isEqualTo(Fate.FATE_PLAYED);
    }
  }

  private int played(FloodControl source, String className, int bells, int gapMillis) {
    int played = 0;
    for (int i = 0; i < bells; i++) {
      now += MILLISECONDS.toNanos(gapMillis);
      played +=
          ring(source, BellEvent.newBuilder().setClientClass(className).build()) == Fate.FATE_PLAYED
              ? 1
              : 0;
    }
    return played;
  }

  private Fate ring(FloodControl source, BellEvent bell) {
    Voice endless = new Voice((stereo, frames) -> frames, 1, 1, Voice.NEVER, (fate, mixed) -> {});
    return choir.admit(source, bell, now)
        ? choir.seat(source, bell, endless, now)
        : Fate.FATE_FLOOD;
  }
}
