package belfry.agent.speaker;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.Examples;
import belfry.v1.BellEvent;
import belfry.v1.StatusRequest;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeakerSetupTest {
  private final FakeDaemons daemons = new FakeDaemons();
  private final CountDownLatch hungUp = new CountDownLatch(1);

  @ParameterizedTest
  @CsvSource({
    "-output null, true, true",
    "-server tower, false, false",
    "-server tower -fallback, true, true",
    "-volume 0, false, true"
  })
  void daemonIsEmbeddedOnlyWhereItIsNeeded(String flags, boolean embedded, boolean canPlay) {
    try (SpeakerSetup speakers = open(flags, true)) {
      assertThat(speakers.isEmbedded()).isEqualTo(embedded);
      assertThat(speakers.canPlay()).isEqualTo(canPlay);
    }
  }

  @Test
  void fallbackGetsTheBellThatNoServerCanPlay() {
    try (SpeakerSetup speakers = open("-server tower -fallback", true)) {
      speakers.ring(BellEvent.getDefaultInstance(), outcome -> {});
      assertThat(daemons.events).containsExactly("start auto", "ring auto");
    }
  }

  @Test
  void cuesWorkWithNoDaemonInstalled() {
    assertThat(open("-flash", false).status(StatusRequest.getDefaultInstance()).getOutputProblem())
        .contains("not installed");
  }

  @ParameterizedTest
  @CsvSource({
    "-standby, false, true",
    "-standby -flash, false, false",
    "-standby -server tower, false, false"
  })
  void agentStandsByOnlyWithNothingElseToDo(String flags, boolean installed, boolean standingBy) {
    try (SpeakerSetup speakers = open(flags, installed)) {
      assertThat(speakers.status(StatusRequest.getDefaultInstance()).getAgent().getStandingBy())
          .isEqualTo(standingBy);
    }
  }

  @Test
  void serverIsHungUpOnWhenTheFallbackCannotBeMade() throws InterruptedException {
    assertThatThrownBy(() -> open("-server tower -fallback", false))
        .hasMessageContaining("not installed");
    assertThat(hungUp.await(30, SECONDS)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"-output null -volume 5, true", "-output alsa, false", "-server tower, false"})
  void onlyANewDestinationCallsForNewSpeakers(String flags, boolean suits) {
    assertThat(open("-output null", true).suits(Examples.configuration(flags, "")))
        .isEqualTo(suits);
  }

  private SpeakerSetup open(String flags, boolean installed) {
    return SpeakerSetup.open(Examples.configuration(flags, ""), daemons.factory(installed, hungUp));
  }
}
