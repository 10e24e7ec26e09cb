package belfry.agent.identify.place;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Pane;
import belfry.agent.bell.View;
import belfry.agent.identify.FakeDesk;
import java.util.List;
import org.junit.jupiter.api.Test;

class PaneSearchTest {
  private final FakeDesk desk = new FakeDesk();
  private final Pane pane =
      desk.places.around(desk.tmux.pane("work:0.0", "bash", "current").pid, 0).pane().orElseThrow();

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

  private PaneSearch.Result search() {
    return new PaneSearch(desk.places).find(List.of(pane));
  }
}
