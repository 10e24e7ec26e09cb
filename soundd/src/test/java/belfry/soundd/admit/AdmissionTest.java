package belfry.soundd.admit;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.AgentName;
import belfry.common.bell.Mute;
import belfry.common.options.Durations;
import belfry.soundd.FakeClock;
import belfry.soundd.mix.Voice;
import belfry.v1.BellEvent;
import belfry.v1.Origin;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdmissionTest {
  private static final BellEvent PLAIN = BellEvent.getDefaultInstance();
  private final FakeClock clock = new FakeClock();
  private final Mute mute = new Mute(clock);
  private final Admission admission =
      new Admission(clock, () -> ZoneOffset.ofHours(2), mute::covers);
  private final Caller agent = caller();

  @Test
  void repeatsAQuarterSecondApartAllSoundEvenStraightAfterAFlood() {
    assertThat(played(agent, "App", 300, 0)).isEqualTo(4);
    assertThat(played(agent, "App", 100, 250)).isEqualTo(100);
  }

  @Test
  void onlyTheLoopingProgramIsHeldToTenASecond() {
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
    List<Caller> crowd = Stream.generate(AdmissionTest::caller).limit(200).toList();
    for (int round = 0; round < 10; round++) {
      crowd.forEach(member -> played(member, "App", 1, 1));
    }
    assertThat(played(crowd.get(100), "App", 1, 0)).isZero();
    assertThat(played(agent, "App", 1, 0)).isOne();
  }

  @Test
  void heldCrowdDoesNotPassForQuieterThanAQuietAgent() {
    List<Caller> crowd = Stream.generate(AdmissionTest::caller).limit(32).toList();
    played(agent, "App", 10, 1000);
    clock.pass(1000);
    for (Caller member : crowd) {
      admission.countDropped(member, 100);
      played(member, "App", 1, 0);
    }
    assertThat(played(agent, "App", 1, 0)).isOne();
  }

  @Test
  void keyboardFeedbackAtTypingSpeedIsNeverRefused() {
    assertThat(played(agent, "App", 300, 0)).isEqualTo(4);
    BellEvent.Builder exclusive = BellEvent.newBuilder().setExclusive(true);
    assertThat(ring(agent, exclusive.build())).isEqualTo(Verdict.OVERLAP);
    for (int i = 0; i < 500; i++, clock.pass(25)) {
      assertThat(ring(agent, exclusive.setOrigin(Origin.ORIGIN_ACCESSX).build()))
          .isEqualTo(Verdict.ALLOWED);
    }
  }

  @Test
  void timedMuteEndsOnTime() {
    mute.start(Durations.seconds("1h 30 min"), false);
    clock.pass(5_399_999);
    assertThat(mute.secondsLeft()).isOne();
    assertThat(ring(agent, PLAIN)).isEqualTo(Verdict.MUTED);
    clock.pass(1);
    assertThat(ring(agent, PLAIN)).isEqualTo(Verdict.ALLOWED);
  }

  @Test
  void muteThatComesWhileTheClipIsDecodedStillHolds() {
    assertThat(admission.admit(agent, PLAIN, Voice.NEVER)).isEqualTo(Verdict.ALLOWED);
    mute.start(0, false);
    assertThat(admission.giveVoice(agent, PLAIN, endless(), clock.nanos()))
        .isEqualTo(Verdict.MUTED);
  }

  @Test
  void silenceRefusesOnlyWhatCameBeforeIt() {
    long before = clock.nanos();
    clock.pass(1);
    admission.silenceAll();
    assertThat(admission.giveVoice(agent, PLAIN, endless(), before)).isEqualTo(Verdict.MUTED);
    assertThat(ring(agent, PLAIN)).isEqualTo(Verdict.ALLOWED);
  }

  @ParameterizedTest
  @CsvSource({"0, 5, MERGED", "10, 5, MERGED", "11, 5, ALLOWED", "0, 6, ALLOWED"})
  void sameBellOfOneProgramWithinTenMillisecondsIsMerged(int millis, int pid, Verdict verdict) {
    assertThat(ring(agent, rungAt(100, 5))).isEqualTo(Verdict.ALLOWED);
    assertThat(ring(agent, rungAt(100 + millis, pid))).isEqualTo(verdict);
  }

  @Test
  void echoesUseUpNoneOfAProgramsRate() {
    for (int millis = 20; millis <= 80; millis += 20) {
      assertThat(Stream.of(millis, millis, millis + 1).map(at -> ring(agent, rungAt(at, 5))))
          .containsExactly(Verdict.ALLOWED, Verdict.MERGED, Verdict.MERGED);
    }
  }

  @Test
  void manyEchoesAtOnceAreAFloodThatSoundsOnce() {
    assertThat(IntStream.range(0, 9).mapToObj(i -> ring(agent, rungAt(1, 5))).toList())
        .containsOnlyOnce(Verdict.ALLOWED)
        .endsWith(Verdict.FLOOD);
  }

  @Test
  void bellPastItsDeadlineIsLate() {
    clock.pass(1);
    assertThat(admission.admit(agent, PLAIN, 0)).isEqualTo(Verdict.LATE);
  }

  @ParameterizedTest
  @CsvSource({
    "22:00-07:30,21:59,ALLOWED",
    "22:00-07:30,22:00,QUIET_HOURS",
    "22 - 7.30,07:29,QUIET_HOURS",
    "22:00-07:30,07:30,ALLOWED",
    "12-13,12:30,QUIET_HOURS",
    "12-13,13:30,ALLOWED"
  })
  void quietHoursGoByTheLocalTimeOfDay(String hours, LocalTime local, Verdict verdict) {
    admission.setQuietHours(List.of(QuietHours.parse(hours)));
    clock.pass(1000L * local.minusHours(2).toSecondOfDay());
    assertThat(ring(agent, PLAIN)).isEqualTo(verdict);
  }

  private int played(Caller caller, String className, int bells, int gapMillis) {
    int played = 0;
    for (int i = 0; i < bells; i++) {
      clock.pass(gapMillis);
      played +=
          ring(caller, BellEvent.newBuilder().setClientClass(className).build()) == Verdict.ALLOWED
              ? 1
              : 0;
    }
    return played;
  }

  private Verdict ring(Caller caller, BellEvent bell) {
    Verdict verdict = admission.admit(caller, bell, Voice.NEVER);
    return verdict == Verdict.ALLOWED
        ? admission.giveVoice(caller, bell, endless(), clock.nanos())
        : verdict;
  }

  private static BellEvent rungAt(int millis, int pid) {
    return BellEvent.newBuilder().setTimeNanos(millis * 1_000_000L).setPid(pid).build();
  }

  private static Voice endless() {
    return new Voice((stereo, frames) -> frames, 1, 1, Voice.NEVER, (fate, mixed) -> {});
  }

  private static Caller caller() {
    return new Caller(AgentName.Source.UNPAIRED, new AgentState("host"), "", new FloodControl(0));
  }
}
