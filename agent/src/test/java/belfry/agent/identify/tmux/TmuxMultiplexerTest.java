package belfry.agent.identify.tmux;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Sight;
import belfry.agent.identify.FakeProcesses;
import belfry.agent.identify.place.Multiplexer;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TmuxMultiplexerTest {
  private static final long NOW = 1_000_000;

  private final FakeProcesses processes = new FakeProcesses();
  private final FakeTmux server = new FakeTmux(processes);
  private final Multiplexer tmux = server.multiplexer(processes);
  private final FakeProcesses.Fake shell = processes.start("xterm").onNewTty("bash");

  @ParameterizedTest
  @CsvSource({
    "current, ACTIVE",
    "current inactive, VISIBLE",
    "current zoomed, ACTIVE",
    "current zoomed inactive, HIDDEN",
    "flagged, HIDDEN"
  })
  void clientShowsAPaneOnlyIfNothingHidesIt(String state, Sight sight) {
    FakeProcesses.Fake pane = server.pane("work:1.0", "bash", state);
    FakeProcesses.Fake client = server.attach(shell, "work");
    assertThat(paneOf(pane).clients())
        .containsExactly(new Multiplexer.Client(client.pid, sight, false));
  }

  @Test
  void paneIsNumberedOnlyInASplitWindow() {
    FakeProcesses.Fake alone = server.pane("work:0.0", "bash", "");
    server.pane("work:1.0", "bash", "");
    FakeProcesses.Fake second = server.pane("work:1.1", "bash", "");
    assertThat(paneOf(alone).label()).isEqualTo("tmux work:0");
    assertThat(paneOf(second).label()).isEqualTo("tmux work:1.1");
  }

  @Test
  void clientOfAnotherSessionShowsNothing() {
    FakeProcesses.Fake pane = server.pane("work:0.0", "bash", "current");
    server.pane("play:0.0", "bash", "current");
    server.attach(shell, "play");
    assertThat(paneOf(pane).clients()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "current, flagged, '', tmux work:1",
    "current, flagged idle, '', tmux work:0",
    "current idle, flagged, flagged idle, tmux work:1",
    "current idle, flagged, flagged, tmux work",
    "current idle, idle, idle, tmux work"
  })
  void ringerIsTheOneWindowThatCanHaveRung(
      String first, String second, String third, String label) {
    server.pane("work:0.0", "bash", first);
    server.pane("work:1.0", "bash", second);
    server.pane("work:2.0", "bash", third);
    assertThat(tmux.ringerBehind(server.attach(shell, "work").pid, NOW).label()).isEqualTo(label);
  }

  @Test
  void oldFlagDoesNotTellABusyWindowFromTheOneOnView() {
    server.pane("work:0.0", "bash", "current");
    server.pane("work:1.0", "bash", "flagged");
    int client = server.attach(shell, "work").pid;
    tmux.ringerBehind(client, NOW);
    Multiplexer.PaneFacts second = tmux.ringerBehind(client, NOW);
    assertThat(second.leader()).isZero();
    assertThat(second.clients()).extracting(Multiplexer.Client::sight).containsOnly(Sight.HIDDEN);
  }

  @Test
  void ringerInASplitWindowIsThePaneThatHasHadOutput() {
    FakeProcesses.Fake left = server.pane("work:0.0", "vim", "current");
    FakeProcesses.Fake right = server.pane("work:0.1", "make", "current inactive");
    int client = server.attach(shell, "work").pid;
    assertThat(tmux.ringerBehind(client, NOW).leader()).isZero();
    left.silent();
    assertThat(tmux.ringerBehind(client, NOW).leader()).isEqualTo(right.pid);
  }

  @Test
  void hookThatNamesItsWindowIsBelieved() {
    server.pane("work:1.0", "bash", "flagged");
    server.pane("work:2.0", "bash", "flagged");
    FakeProcesses.Fake hook =
        server
            .server
            .child("curl")
            .with("TMUX", "/socket,1,work")
            .with("BELFRY_TMUX_WINDOW", "@work2");
    assertThat(tmux.ringerOfHook(server.server.pid, hook.pid, NOW).label())
        .isEqualTo("tmux work:2");
  }

  @Test
  void serverThatDoesNotAnswerLeavesAPaneToBeFoundLater() {
    Multiplexer.PaneFacts facts = tmux.paneOf(server.server.pid, 5);
    assertThat(facts.label()).isEqualTo("tmux");
    assertThat(facts.pane().orElseThrow().isUnanswered()).isTrue();
  }

  @Test
  void showSelectsTheVeryPaneByTheProgramsOwnPath() {
    FakeProcesses.Fake pane = server.pane("work:1.1", "bash", "inactive");
    server.attach(shell, "work");
    show(pane);
    assertThat(server.told)
        .containsExactly(
            "/bin/tmux -u -S /socket select-window -t $work:@work1 ; select-pane -t %" + pane.pid);
  }

  @Test
  void clientKeepsItsSessionWhileOneWithNoKnownWindowShowsThePane() {
    FakeProcesses.Fake pane = server.pane("work:1.0", "bash", "");
    int there = server.attach(processes.start("sshd").onNewTty("bash"), "work").pid;
    int near = server.attach(shell, "play").pid;
    assertThat(clientThatShows(pane, near)).isEqualTo(there);
    assertThat(server.told).singleElement().asString().doesNotContain("switch-client");
  }

  @ParameterizedTest
  @CsvSource({"work, false", "play, true"})
  void clientWithAWindowIsPreferredToALaterOneInTheSameSession(String session, boolean switches) {
    FakeProcesses.Fake pane = server.pane("work:1.0", "bash", "");
    int near = server.attach(shell, session).pid;
    server.attach(processes.start("sshd").onNewTty("bash"), session);
    assertThat(clientThatShows(pane, near)).isEqualTo(near);
    assertThat(server.told.get(0).contains("switch-client -c tty" + near)).isEqualTo(switches);
  }

  @Test
  void clientInAPaneOfItsOwnServerIsNeverSwitched() {
    FakeProcesses.Fake outer = server.pane("outer:0.0", "bash", "current");
    server.pane("inner:0.0", "bash", "current");
    int nested = server.attach(outer, "inner").pid;
    assertThat(clientThatShows(outer, nested)).isZero();
  }

  @Test
  void showEndsAZoomThatMayHideThePaneThatRang() {
    server.pane("work:0.0", "bash", "current zoomed");
    server.pane("work:0.1", "bash", "current zoomed inactive");
    Multiplexer.PaneFacts window = tmux.ringerBehind(server.attach(shell, "work").pid, NOW);
    tmux.show(window.pane().orElseThrow(), client -> true);
    assertThat(server.told.get(0)).endsWith("resize-pane -Z -t $work:@work0");
  }

  @Test
  void showWithNoClientSaysHowToAttach() {
    assertThat(show(server.pane("work:1.0", "bash", "")))
        .hasValue(new Multiplexer.Shown(0, "tmux -S /socket attach -t work"));
  }

  @Test
  void paneOfAnEarlierServerHasGone() {
    Pane now = paneOf(server.pane("work:1.0", "bash", "")).pane().orElseThrow();
    Pane earlier = new Pane(now.server(), 1, now.session(), now.window(), now.pane());
    assertThat(tmux.show(earlier, client -> true)).isEmpty();
    assertThat(server.told).isEmpty();
  }

  private Optional<Multiplexer.Shown> show(FakeProcesses.Fake pane) {
    return tmux.show(paneOf(pane).pane().orElseThrow(), client -> true);
  }

  private int clientThatShows(FakeProcesses.Fake pane, int withWindow) {
    Pane ids = paneOf(pane).pane().orElseThrow();
    return tmux.show(ids, client -> client == withWindow).orElseThrow().client();
  }

  private Multiplexer.PaneFacts paneOf(FakeProcesses.Fake pane) {
    return tmux.paneOf(server.server.pid, pane.pid);
  }
}
