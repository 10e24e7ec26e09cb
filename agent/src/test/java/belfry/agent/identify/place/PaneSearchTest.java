package belfry.agent.identify.place;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Place;
import belfry.agent.bell.View;
import belfry.agent.identify.FakeDesk;
import java.util.List;
import org.junit.jupiter.api.Test;

class PaneSearchTest {
  private final FakeDesk desk = new FakeDesk();
  private final Place pane =
      desk.places.around(desk.tmux.pane("work:0.0", "bash", "current").pid, 0);

  @Test
  void paneIsFoundInATerminalThatAttachedAfterTheBell() {
    desk.tmux.attach(desk.xterm(8), "work");
    assertThat(new WindowSearch(() -> desk).fillIn(search().found().get(pane).place()).views())
        .extracting(View::window)
        .containsExactly(8);
  }

  @Test
  void clientOfAnotherSessionIsWatchedToo() {
    int client = desk.tmux.attach(desk.xterm(8), "play").pid;
    assertThat(search().clients()).containsExactly(desk.places.ttyOf(client));
  }

  @Test
  void paneThatIsNoLongerListedHasClosed() {
    desk.tmux.lines.clear();
    desk.tmux.pane("work:0.1", "bash", "current");
    assertThat(search().closed()).containsExactly(pane);
  }

  @Test
  void paneOfAServerThatHasEndedHasClosed() {
    desk.tmux.server.end();
    assertThat(search().closed()).containsExactly(pane);
  }

  @Test
  void serverThatDoesNotAnswerSaysNothingOfItsPane() {
    desk.tmux.lines.clear();
    assertThat(search().closed()).isEmpty();
    assertThat(search().found()).isEmpty();
  }

  @Test
  void tabComesIntoViewWhenItsWindowGetsTheFocus() {
    desk.tabs.open(7);
    Place tab = desk.places.around(desk.tabs.open(8).pid, 0);
    desk.focus = 7;
    assertThat(isInViewNow(tab)).isFalse();
    desk.focus = 8;
    assertThat(isInViewNow(tab)).isTrue();
  }

  @Test
  void onlyTabLeavesTheViewWhenAnotherOpens() {
    desk.focus = 7;
    Place tab = desk.places.around(desk.tabs.open(7).pid, 0);
    assertThat(isInViewNow(tab)).isTrue();
    desk.tabs.open(7);
    assertThat(isInViewNow(tab)).isFalse();
  }

  @Test
  void editorsTerminalStaysOutOfViewInATabThatIsInFront() {
    desk.focus = 7;
    desk.tabs.open(7);
    int shell = desk.tabs.open(7).job("vim").onNewTty("bash").pid;
    assertThat(isInViewNow(desk.places.around(shell, 0))).isFalse();
  }

  private boolean isInViewNow(Place earlier) {
    Place found = new PaneSearch(desk.places).find(List.of(earlier)).found().get(earlier).place();
    return new WindowSearch(() -> desk).fillIn(found).isInView(desk::hasFocus);
  }

  private PaneSearch.Result search() {
    return new PaneSearch(desk.places).find(List.of(pane));
  }
}
