package belfry.agent.bell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaceTest {
  private static final Optional<Pane> PANE = Optional.of(new Pane(List.of(), 1, "$0", "@0", "%0"));

  @Test
  void labelNamesTheOutermostLinkFirst() {
    assertThat(inWindow(7).inside("tmux work:1").inside("").inside("ssh tower").label())
        .isEqualTo("tmux work:1, ssh tower");
  }

  @ParameterizedTest
  @CsvSource({
    "ACTIVE, ACTIVE, ACTIVE",
    "ACTIVE, VISIBLE, VISIBLE",
    "ACTIVE, IN_SOME_TAB, IN_SOME_TAB",
    "ACTIVE, HIDDEN, HIDDEN",
    "VISIBLE, VISIBLE, VISIBLE",
    "VISIBLE, IN_SOME_TAB, HIDDEN",
    "VISIBLE, HIDDEN, HIDDEN",
    "IN_SOME_TAB, IN_SOME_TAB, IN_SOME_TAB",
    "IN_SOME_TAB, HIDDEN, HIDDEN"
  })
  void chainShowsNoMoreThanItsWeakestLinkInEitherOrder(Sight one, Sight other, Sight both) {
    assertThat(
            List.of(inWindow(7).seenAs(one).seenAs(other), inWindow(7).seenAs(other).seenAs(one)))
        .containsOnly(inWindow(7).seenAs(both));
  }

  @Test
  void terminalWithNoKnownWindowGivesNoView() {
    assertThat(inWindow(0).orIn(inWindow(8)).views()).extracting(View::window).containsExactly(8);
  }

  @ParameterizedTest
  @CsvSource({"7, false", "8, true", "9, false"})
  void placeIsInViewOnlyThroughAFocusedWindowThatShowsIt(int focus, boolean inView) {
    Place place = inWindow(7).seenAs(Sight.HIDDEN).orIn(inWindow(8));
    assertThat(place.isInView(view -> view.window() == focus)).isEqualTo(inView);
  }

  @Test
  void terminalsOwnReportOfTheFocusCountsOnlyIfNoWindowIsKnown() {
    Place reported = inWindow(0).withEachTerminal(Terminal::reportingFocus);
    assertThat(reported.isInView(view -> false)).isTrue();
    assertThat(reported.orIn(inWindow(8)).isInView(view -> false)).isFalse();
  }

  @Test
  void paneIsTheSamePlaceInAnyWindow() {
    assertThat(inWindow(7).inPane(PANE).address()).isEqualTo(inWindow(8).inPane(PANE).address());
  }

  @Test
  void tabsOfOneWindowAreDifferentPlaces() {
    assertThat(inWindow(7).onTty(new Tty(1)).address())
        .isNotEqualTo(inWindow(7).onTty(new Tty(2)).address());
  }

  @Test
  void paneThatIsFoundAgainKeepsWhatIsInsideIt() {
    Place rang = inWindow(7).inside("tmux").inPane(PANE).inside("ssh tower").seenAs(Sight.HIDDEN);
    Place now = rang.withPaneAt(inWindow(8).inside("tmux work:2").inPane(PANE));
    assertThat(now.label()).isEqualTo("tmux work:2, ssh tower");
    assertThat(now.views()).containsExactly(new View(8, true, Sight.HIDDEN));
  }

  private static Place inWindow(int window) {
    return Place.of(new View(window, true, Sight.ACTIVE));
  }
}
