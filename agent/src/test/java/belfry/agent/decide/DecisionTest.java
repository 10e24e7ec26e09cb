package belfry.agent.decide;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.FakeSituation;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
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
  void planFollowsTheFlagsTheRuleAndTheSituation(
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

  private static Plan plan(Bell bell, String flags, String rules, String facts) {
    return Decision.plan(
        bell, Examples.configuration(flags, rules).policy(), new FakeSituation(facts));
  }
}
