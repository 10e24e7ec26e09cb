package belfry.agent.identify.place;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.FakeDesk;
import belfry.agent.identify.FakeProcesses;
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

  @Test
  void tabIsReachedInWhicheverWindowHoldsIt() {
    desk.tabs.open(7);
    int shell = desk.tabs.open(8).pid;
    desk.tabs.open(8);
    assertThat(visits.goTo(placeOf(shell))).isEqualTo(Visits.Result.ARRIVED);
    assertThat(desk.focus).isEqualTo(8);
    assertThat(desk.tabs.frontOf(8)).isEqualTo(shell);
  }

  @Test
  void paneIsReachedThroughTheTabOfItsClient() {
    Place place = detachedPane();
    FakeProcesses.Fake shell = desk.tabs.open(7);
    desk.tmux.attach(shell, "work");
    desk.tabs.open(7);
    assertThat(visits.goTo(place)).isEqualTo(Visits.Result.ARRIVED);
    assertThat(desk.tabs.frontOf(7)).isEqualTo(shell.pid);
  }

  @Test
  void terminalThatWillNotSelectATabIsOnlyRaised() {
    desk.tabs.refuses = true;
    int shell = desk.tabs.open(7).pid;
    desk.tabs.open(7);
    Visits.Result result = visits.goTo(placeOf(shell));
    assertThat(desk.focus).isEqualTo(7);
    assertThat(result.arrived()).isFalse();
    assertThat(result.advice()).contains("one of this window's tabs");
  }

  @Test
  void neovimsTerminalIsReachedAtNeovimsOwnPlace() {
    FakeProcesses.Fake backEnd = desk.xterm(7).job("nvim").child("nvim --embed").detached();
    assertThat(visits.goTo(placeOf(backEnd.onNewTty("bash").pid))).isEqualTo(Visits.Result.ARRIVED);
    assertThat(desk.focus).isEqualTo(7);
  }

  private Place placeOf(int shell) {
    return new WindowSearch(() -> desk).fillIn(desk.places.around(shell, 0));
  }

  private Place detachedPane() {
    return desk.places.around(desk.tmux.pane("work:1.0", "bash", "").pid, 0);
  }
}
