package belfry.agent.identify.zellij;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Sight;
import belfry.agent.identify.FakeProcesses;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.tmux.FakeTmux;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZellijMultiplexerTest {
  private final FakeProcesses processes = new FakeProcesses();
  private final FakeProcesses.Fake server = processes.start("zellij --server /run/1/work");
  private final FakeProcesses.Fake other = server.onNewTty("bash").with("ZELLIJ_PANE_ID", 0);
  private final FakeProcesses.Fake leader = server.onNewTty("bash").with("ZELLIJ_PANE_ID", 1);
  private final List<Integer> clients = new ArrayList<>();
  private final List<String> inFront = new ArrayList<>();
  private final List<String> told = new ArrayList<>();
  private boolean canGoToAPane = true;
  private final Multiplexer zellij =
      new ZellijMultiplexer(
          processes,
          pid -> Optional.of(new ZellijSession(server.pid, Path.of("/run/1/work"), clients)),
          (millis, command) -> answer(command));

  @ParameterizedTest
  @CsvSource({
    "terminal_1, ACTIVE",
    "terminal_1 terminal_1, ACTIVE",
    "terminal_1 terminal_0, HIDDEN",
    "terminal_1 unlisted, HIDDEN",
    "terminal_10, HIDDEN",
    "plugin_1, HIDDEN"
  })
  void paneIsInViewOnlyIfEveryClientIsInIt(String panes, Sight sight) {
    attach(panes.split(" "));
    assertThat(facts().clients()).extracting(Multiplexer.Client::sight).containsOnly(sight);
  }

  @Test
  void ringerIsThePaneThatHasHadOutput() {
    attach("terminal_1");
    assertThat(zellij.ringerBehind(clients.get(0), 0).leader()).isZero();
    other.silent();
    assertThat(zellij.ringerBehind(clients.get(0), 0).leader()).isEqualTo(leader.pid);
  }

  @Test
  void heldBelIsNotPutDownToThePaneThatTheUserHasJustLeft() {
    attach("terminal_0");
    other.silent();
    assertThat(zellij.ringerBehind(clients.get(0), 0).leader()).isZero();
  }

  @Test
  void showGoesToTheVeryPane() {
    attach("terminal_0");
    assertThat(show().left()).isEmpty();
    assertThat(told)
        .containsExactly(
            "env ZELLIJ_SOCKET_DIR=/run /bin/zellij --session=work action focus-pane-id terminal_1");
  }

  @Test
  void paneThatIsNotKnownIsLeftToTheUser() {
    attach("terminal_0");
    var pane = zellij.ringerBehind(clients.get(0), 0).pane().orElseThrow();
    assertThat(zellij.show(pane, client -> true).orElseThrow().left())
        .isEqualTo("it is in one of the panes of zellij work");
  }

  @Test
  void oldZellijLeavesThePaneToTheUser() {
    canGoToAPane = false;
    attach("terminal_0");
    assertThat(show().left()).startsWith("in zellij work, go to the pane");
  }

  @Test
  void noClientIsMovedWhileAnotherIsInThePane() {
    attach("terminal_0", "terminal_1");
    assertThat(show().left()).isNotEmpty();
    assertThat(told).isEmpty();
  }

  @Test
  void detachedSessionIsToldNothing() {
    assertThat(show()).isEqualTo(new Multiplexer.Shown(0, "zellij attach work"));
    assertThat(told).isEmpty();
  }

  @Test
  void paneClosesWithItsProcess() {
    Pane pane = pane();
    assertThat(zellij.survey(pane).orElseThrow().panes().apply(pane)).isPresent();
    leader.end();
    assertThat(zellij.survey(pane).orElseThrow().panes().apply(pane)).isEmpty();
  }

  @Test
  void tmuxDoesNotTakeItsPaneForAClosedOne() {
    assertThat(new FakeTmux(processes).multiplexer(processes).survey(pane())).isEmpty();
  }

  private void attach(String... panes) {
    for (String pane : panes) {
      clients.add(processes.start("xterm").onNewTty("zellij").pid);
      inFront.add(pane);
    }
  }

  private String answer(List<String> command) {
    if (command.contains("list-clients")) {
      return inFront.stream().map(pane -> "1   " + pane + " N/A\n").collect(Collectors.joining());
    }
    told.add(String.join(" ", command));
    if (canGoToAPane) {
      inFront.set(0, command.get(command.size() - 1));
    }
    return "";
  }

  private Multiplexer.PaneFacts facts() {
    return zellij.paneOf(server.pid, leader.pid);
  }

  private Pane pane() {
    return facts().pane().orElseThrow();
  }

  private Multiplexer.Shown show() {
    return zellij.show(pane(), client -> true).orElseThrow();
  }
}
