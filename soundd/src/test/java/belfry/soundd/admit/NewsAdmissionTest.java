package belfry.soundd.admit;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.AgentName;
import belfry.soundd.FakeClock;
import belfry.soundd.mix.Voice;
import belfry.soundd.mix.Voices;
import belfry.v1.BellEvent;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the gate does for news, and not for beeps. */
class NewsAdmissionTest {
  private static final BellEvent BEEP = BellEvent.getDefaultInstance();
  private static final BellEvent NEWS =
      BellEvent.newBuilder().setKind("failed").setTimeNanos(1).build();

  private final FakeClock clock = new FakeClock();
  private final Admission admission = new Admission(clock, () -> ZoneOffset.UTC, origin -> false);
  private final Caller agent = caller();

  @Test
  void floodOfBeepsNeitherRefusesNewsNorCutsItShort() {
    flood();
    Voice news = endless();
    assertThat(ring(agent, NEWS, news)).isEqualTo(Verdict.ALLOWED);
    flood();
    assertThat(Voices.isSounding(news, clock.nanos())).isTrue();
  }

  @Test
  void newsTakesAVoiceFromAFullSpeaker() {
    IntStream.range(0, 32).forEach(i -> ring(caller(), BEEP, endless()));
    assertThat(ring(agent, BEEP, endless())).isEqualTo(Verdict.BUSY);
    assertThat(ring(agent, NEWS, endless())).isEqualTo(Verdict.ALLOWED);
  }

  @Test
  void identicalNewsIsNotMergedUpToItsOwnLimit() {
    assertThat(IntStream.range(0, 200).mapToObj(i -> admission.admit(agent, NEWS, Voice.NEVER)))
        .filteredOn(Verdict.ALLOWED::equals)
        .hasSize(128);
  }

  @Test
  void exclusiveNewsFadesOutItsAgentsBeep() {
    Voice beep = endless();
    ring(agent, BEEP, beep);
    assertThat(ring(agent, NEWS.toBuilder().setExclusive(true).build(), endless()))
        .isEqualTo(Verdict.ALLOWED);
    assertThat(Voices.isSounding(beep, clock.nanos())).isFalse();
  }

  @Test
  void newsWaitsForAPauseAfterAnotherAgentsNews() {
    Voice first = endless();
    ring(caller(), NEWS, first);
    Voices.endAt(first, 500_000_000L);
    clock.pass(699);
    assertThat(ring(agent, NEWS, endless())).isEqualTo(Verdict.OVERLAP);
    clock.pass(1);
    assertThat(ring(agent, NEWS, endless())).isEqualTo(Verdict.ALLOWED);
  }

  @Test
  void longSoundKeepsItsTurnForFourSeconds() {
    ring(agent, NEWS, endless());
    clock.pass(3999);
    assertThat(ring(agent, NEWS, endless())).isEqualTo(Verdict.OVERLAP);
    clock.pass(1);
    assertThat(ring(agent, NEWS, endless())).isEqualTo(Verdict.ALLOWED);
  }

  @Test
  void roomWithTooMuchNewsStopsTakingTurnsUntilThereIsABreak() {
    assertThat(playedByARoomIn(20)).isEqualTo(5);
    assertThat(playedByARoomIn(1)).isEqualTo(10);
    clock.pass(2000);
    assertThat(playedByARoomIn(1)).isZero();
  }

  @Test
  void rehearsalKnowsOfACall() {
    admission.setInCall(true);
    assertThat(admission.emptyCopy().admit(agent, NEWS, Voice.NEVER)).isEqualTo(Verdict.IN_CALL);
  }

  private int playedByARoomIn(int seconds) {
    int played = 0;
    for (int i = 0; i < 10 * seconds; i++, clock.pass(100)) {
      played += ring(caller(), NEWS, endless()) == Verdict.ALLOWED ? 1 : 0;
    }
    return played;
  }

  private void flood() {
    for (int i = 0; i < 1000; i++, clock.pass(1)) {
      ring(agent, BEEP.toBuilder().setClientClass("App" + i % 50).build(), endless());
    }
  }

  private Verdict ring(Caller caller, BellEvent bell, Voice voice) {
    Verdict verdict = admission.admit(caller, bell, Voice.NEVER);
    if (verdict != Verdict.ALLOWED) {
      return verdict;
    }
    return bell.getKind().isEmpty()
        ? admission.giveVoice(caller, bell, voice, clock.nanos())
        : admission.giveVoiceInTurn(caller, bell, voice, clock.nanos());
  }

  private static Voice endless() {
    return new Voice((stereo, frames) -> frames, 1, 1, Voice.NEVER, (fate, mixed) -> {});
  }

  private static Caller caller() {
    return Caller.inProcess(AgentName.Source.UNPAIRED, "host", 0);
  }
}
