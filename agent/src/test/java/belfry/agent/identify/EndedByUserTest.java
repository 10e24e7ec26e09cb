package belfry.agent.identify;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.bell.Work;
import belfry.common.bell.Kind;
import belfry.v1.HookReport;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EndedByUserTest {
  private static final int FOCUSED = 7;
  private static final Place AT_THE_KEYBOARD = Place.of(new View(FOCUSED, true, Sight.ACTIVE));

  private final FakeDesk desk = new FakeDesk();

  EndedByUserTest() {
    desk.focus = FOCUSED;
    desk.millisSinceKey = 100;
  }

  /** Each terminal is a window and a sight. Window 7 has the focus, and 0 is an unknown one. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # in a pane, terminals,       silent after input, silent after a key alone
          false, 7 ACTIVE,              true,  true
          true,  7 ACTIVE,              true,  true
          true,  7 VISIBLE,             true,  false
          false, 7 IN_SOME_TAB,         true,  false
          false, 7 HIDDEN,              true,  false
          false, 0 ACTIVE,              true,  false
          true,  0 IN_SOME_TAB,         true,  false
          false, '',                    true,  false
          true,  8 ACTIVE 7 ACTIVE,     true,  true
          true,  8 ACTIVE 0 ACTIVE,     true,  false
          true,  '',                    false, false
          true,  7 HIDDEN,              false, false
          true,  0 HIDDEN,              false, false
          false, 8 ACTIVE,              false, false
          false, 8 IN_SOME_TAB,         false, false
          true,  8 ACTIVE 7 HIDDEN,     false, false
          """)
  void placeDecides(boolean inAPane, String terminals, boolean afterInput, boolean afterAKey) {
    Place place = Place.UNKNOWN;
    String[] words = terminals.split(" ", -1);
    for (int i = 0; i + 1 < words.length; i += 2) {
      View view = new View(Integer.parseInt(words[i]), true, Sight.valueOf(words[i + 1]));
      place = place.orIn(Place.of(view));
    }
    if (inAPane) {
      place = place.inPane(Optional.of(new Pane(List.of("tmux"), 1, "$0", "@0", "%0")));
    }
    assertThat(isSilent(place, 60, shellHook().setReadInput(true))).isEqualTo(afterInput);
    assertThat(isSilent(place, 60, shellHook())).isEqualTo(afterAKey);
  }

  @ParameterizedTest
  @CsvSource({
    "60, 1900, true",
    "60, 2100, false",
    "2, 900, true",
    "2, 1400, false",
    "1, 0, false",
    "0, 0, false"
  })
  void keyCountsShortlyBeforeTheEndAndWellAfterTheStart(int seconds, int sinceKey, boolean silent) {
    desk.millisSinceKey = sinceKey;
    assertThat(isSilent(AT_THE_KEYBOARD, seconds, shellHook())).isEqualTo(silent);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"CAUSE_SHELL_HOOK", "UNRECOGNIZED"})
  void otherSendersRing(HookReport.Cause cause) {
    assertThat(isSilent(AT_THE_KEYBOARD, 60, HookReport.newBuilder().setCause(cause))).isFalse();
  }

  @Test
  void keyThatMayHaveGoneToAnotherWindowOfTheProgramDoesNotCount() {
    Place guessed = Place.of(new View(FOCUSED, false, Sight.ACTIVE));
    assertThat(isSilent(guessed, 60, shellHook())).isFalse();
  }

  @Test
  void keyDoesNotCountForANativeWaylandWindow() {
    desk.wayland = true;
    assertThat(isSilent(AT_THE_KEYBOARD, 60, shellHook())).isFalse();
  }

  @Test
  void farLoginThatIsOutOfSightRings() {
    assertThat(isSilent(Place.UNKNOWN, 60, shellHook().setReadInput(true).setOutOfSight(true)))
        .isFalse();
  }

  private static HookReport.Builder shellHook() {
    return HookReport.newBuilder().setCause(HookReport.Cause.CAUSE_SHELL_HOOK);
  }

  private boolean isSilent(Place place, int seconds, HookReport.Builder hook) {
    Work work = new Work("make", Kind.DONE, "", OptionalInt.of(seconds), OptionalInt.of(0));
    Bell bell = desk.sent("", 0, work).at(place).reportedAs(hook.build());
    return new EndedByUser(desk, desk.time).explains(bell);
  }
}
