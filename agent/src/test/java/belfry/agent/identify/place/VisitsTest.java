package belfry.agent.identify.place;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.FakeDesk;
import org.junit.jupiter.api.Test;

class VisitsTest {
  private final FakeDesk desk = new FakeDesk();
  private final Visits visits = new Visits(desk.places, () -> desk, desk.time);

  @Test
  void paneIsVisitedInTheTerminalThatShowsItNow() {
    Place place = detachedPane();
    desk.tmux.attach(desk.xterm(8), "work");
    assertThat(visits.goTo(place)).isEqualTo(Visits.Result.ARRIVED);
    assertThat(desk.focus).isEqualTo(8);
  }

  @Test
  void userIsToldHowToAttachToAPaneThatNoTerminalShows() {
    assertThat(visits.goTo(detachedPane()).advice()).endsWith("attach -t work");
  }

  @Test
  void paneThatNoTerminalShowsIsStillSelected() {
    visits.goTo(detachedPane());
    assertThat(desk.tmux.told).hasSize(1);
  }

  @Test
  void userIsToldIfAPanesTerminalHasNoKnownWindow() {
    Place place = detachedPane();
    desk.tmux.attach(desk.processes.start("foot").onNewTty("bash"), "work");
    assertThat(visits.goTo(place).advice()).contains("window is not known");
  }

  @Test
  void placeWithNoWindowIsNotPassedOverInSilence() {
    assertThat(visits.goTo(Place.UNKNOWN.inside("screen")).advice())
        .contains("window is not known");
  }

  @Test
  void windowThatHasClosedIsNotReached() {
    desk.xterm(7);
    desk.closeWindow(7);
    assertThat(visits.goTo(Place.of(new View(7, true, Sight.ACTIVE))).arrived()).isFalse();
  }

  private Place detachedPane() {
    return desk.places.around(desk.tmux.pane("work:1.0", "bash", "").pid, 0);
  }
}
