package belfry.agent.decide;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.FakeSituation;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.bell.Work;
import belfry.agent.decide.rules.Action;
import belfry.agent.decide.rules.Template;
import belfry.common.bell.Kind;
import belfry.v1.Origin;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          ''                | ''                                 | ''     | 165             | ''
          -volume -80       | ''                                 | ''     | 800             | ''
          -volume 0         | ''                                 | ''     | 0               | -volume 0
          -unfocused -flash | ''                                 | ''     | 165 FLASH_WINDOW | ''
          -unfocused -flash | ''                                 | view   | 0               | -unfocused
          -unfocused        | Bell() urgent                      | view   | 0 URGENT        | -unfocused
          +typing -flash    | ''                                 | typing | 0 FLASH_WINDOW  | +typing
          +typing -notify   | ''                                 | typing | 0               | +typing
          -flash            | Bell() ignore                      | ''     | 0 IGNORE        | f:1
          ''                | Bell(kind=failed) "oops" volume 90 | ''     | 450oops Volume  | f:1
          ''                | Bell() "a" sound                   | ''     | 165a 165 USUAL_SOUND | f:1
          ''                | Bell(away=5m) volume 100           | away   | 500 Volume      | f:1
          ''                | Bell(away=5m) volume 100           | ''     | 165             | ''
          ''                | soundCmd="play" Bell() "a"         | ''     | 0 Shell         | f:1
          ''                | soundCmd="play" Bell() "a"         | muted  | 0               | f:1
          -unfocused        | soundCmd="play" Bell() "a"         | view   | 0               | -unfocused
          """)
  void planFollowsFromItsInputs(
      String flags, String rules, String facts, String expected, String decidedBy) {
    Plan plan = plan(Examples.failedBuild(), flags, rules, facts);
    Stream<String> sounds =
        plan.sounds().stream().map(sound -> Math.round(1000 * sound.gain()) + sound.key());
    Stream<String> actions =
        plan.actions().stream().map(action -> action.toString().replaceFirst("\\[.*", ""));
    assertThat(Stream.concat(sounds, actions)).containsExactly(expected.split(" "));
    assertThat(plan.decidedBy()).isEqualTo(decidedBy);
  }

  @Test
  void silenceLeavesARulesOwnSpeech() {
    assertThat(plan(Examples.failedBuild(), "", "Bell() silence say \"$(command)\"", "").sounds())
        .containsExactly(new Plan.Sound("", 50, 0, 0.165f, "make"));
  }

  @Test
  void speechGoesWithTheFirstSoundAlone() {
    assertThat(plan(Examples.failedBuild(), "-speak", "Bell() \"a\" sound", "").sounds())
        .extracting(Plan.Sound::speechGain)
        .containsExactly(0.165f, 0f);
  }

  @Test
  void keyboardsFeedbackIsNeverInView() {
    Bell latch =
        new Bell(Stamp.at(0), Origin.ORIGIN_ACCESSX, "AX_", Tone.plain(50), 0, Program.UNKNOWN);
    assertThat(plan(latch, "-unfocused +typing", "Bell() say", "view typing").sounds())
        .containsExactly(new Plan.Sound("", 50, 0.165f, 0.165f, "Shift latched"));
  }

  @ParameterizedTest
  @CsvSource({"'',view,true", "-unfocused,view,false", "+typing,typing,false", "'',muted,true"})
  void onlyABellThatNoFlagSilencedIsWorthAVisit(String flags, String facts, boolean expected) {
    assertThat(plan(Examples.failedBuild(), flags, "", facts).worthAVisit()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"'',dnd,-dnd", "-unfocused,view dnd,-unfocused", "-volume 0,'',f:1"})
  void strongestReasonIsNamedAsTheDecider(String flags, String facts, String decidedBy) {
    assertThat(plan(Examples.failedBuild(), flags, "Bell() urgent", facts).decidedBy())
        .isEqualTo(decidedBy);
  }

  @ParameterizedTest
  @CsvSource({"'',false", "muted,true", "dnd,true"})
  void doNotDisturbMutesAsTheMuteDoes(String facts, boolean muted) {
    assertThat(plan(Examples.failedBuild(), "", "", facts).muted()).isEqualTo(muted);
  }

  @Test
  void usualSoundStandsByForACommandThatFails() {
    assertThat(plan(Examples.failedBuild(), "", "Bell() shell \"x\"", "").ifCommandFails())
        .hasValue(new Plan.Sound("", 50, 0.165f, 0, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "FAILED,'',1",
    "ATTENTION,'',1",
    "FAILED,view,0",
    "ATTENTION,view,0",
    "DONE,'',0",
    "NONE,'',0"
  })
  void alertsAreForQuestionsAndFailuresOutOfView(Kind kind, String facts, int alerts) {
    Plan plan =
        plan(
            Examples.failedBuild().about(new Work("make", kind, "")), "-popup -callout", "", facts);
    assertThat(plan.actions()).filteredOn(Action.Notify.class::isInstance).hasSize(alerts);
    assertThat(plan.sounds()).filteredOn(sound -> sound.speechGain() > 0).hasSize(alerts);
  }

  @Test
  void popupAddsNothingToNotify() {
    assertThat(plan(Examples.failedBuild(), "-popup -notify", "", "").actions()).hasSize(1);
  }

  @Test
  void rulesOwnNotificationReplacesTheFlags() {
    assertThat(plan(Examples.failedBuild(), "-notify", "Bell() notify \"mine\"", "").actions())
        .containsExactly(new Action.Notify(new Template("mine")));
  }

  @Test
  void bellThatAsksForNoSoundOnlyRunsItsRule() {
    Plan plan =
        plan(placeless("App", new Tone(50, 400, 100, 0, 0, true)), "-flash", "Bell() urgent", "");
    assertThat(plan.sounds()).isEmpty();
    assertThat(plan.actions()).containsExactly(Action.Simple.URGENT);
  }

  @Test
  void fixedVolumeDoesNotSoundABellThatIsTurnedOff() {
    assertThat(plan(placeless("App", Tone.plain(0)), "-volume -80", "", "").sounds())
        .extracting(Plan.Sound::gain)
        .containsExactly(0f);
  }

  @ParameterizedTest
  @CsvSource({"App,'',false", "App,dnd,true", "'',dnd,false"})
  void beepWithNoPlaceIsListedOnlyIfItsProgramWasHeldBack(
      String program, String facts, boolean listed) {
    assertThat(plan(placeless(program, Tone.plain(50)), "", "", facts).worthAVisit())
        .isEqualTo(listed);
  }

  private static Bell placeless(String program, Tone tone) {
    return new Bell(
        Stamp.at(0), Origin.ORIGIN_CORE, "", tone, 0, Program.windowless(program, 0, 0));
  }

  private static Plan plan(Bell bell, String flags, String rules, String facts) {
    return Decision.plan(
        bell, Examples.configuration(flags, rules).policy(), new FakeSituation(facts));
  }
}
