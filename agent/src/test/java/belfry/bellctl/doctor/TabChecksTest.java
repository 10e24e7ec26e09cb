package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.View;
import belfry.agent.identify.FakeProcesses;
import belfry.agent.identify.place.TabbedTerminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TabChecksTest {
  private final FakeProcesses processes = new FakeProcesses();
  private final List<Integer> running = new ArrayList<>();
  private final List<Integer> answering = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "kitty, true, false, ok, can be asked",
    "kitty, false, false, LIMIT, allow_remote_control",
    "konsole, false, true, LIMIT, (no answer)",
    "tilix, false, false, LIMIT, cannot be asked",
    "gnome-terminal-server, true, true, ok, can be asked",
    "gnome-terminal-server, false, false, LIMIT, (no answer)",
    "gnome-terminal-server, false, true, FAIL, search provider is off"
  })
  void terminalIsJudgedByItsAnswer(
      String name, boolean answers, boolean searchIsOff, String mark, String words) {
    start(name, 2, answers);

    assertThat(examine(searchIsOff).get(0)).startsWith(mark).contains(words);
  }

  @Test
  void loneTabIsNotMentioned() {
    start("kitty", 1, false);
    start("tilix", 1, false);

    assertThat(examine(false)).isEmpty();
  }

  @Test
  void terminalThatAnswersDoesNotHideOneThatDoesNot() {
    start("kitty", 2, false);
    start("kitty", 2, true);

    assertThat(examine(false)).singleElement().asString().startsWith("LIMIT");
  }

  private void start(String name, int tabs, boolean answers) {
    FakeProcesses.Fake terminal = processes.start(name);
    for (int i = 0; i < tabs; i++) {
      terminal.onNewTty("bash");
    }
    running.add(terminal.pid);
    if (answers) {
      answering.add(terminal.pid);
    }
  }

  private List<String> examine(boolean searchIsOff) {
    Transcript said = new Transcript();
    new TabChecks(processes, List.of(new Terminal()), () -> searchIsOff)
        .examine(running, said.diagnosis);
    return said.lines();
  }

  private final class Terminal implements TabbedTerminal {
    @Override
    public boolean isCalled(String name) {
      return !name.equals("tilix");
    }

    @Override
    public void check(int terminal, int leader) throws IOException {
      if (!answering.contains(terminal)) {
        throw new IOException("no answer");
      }
    }

    @Override
    public View find(int terminal, int leader) {
      throw new AssertionError("the doctor has no desktop");
    }

    @Override
    public void select(int terminal, int leader) {
      throw new AssertionError("the doctor must not change tabs");
    }
  }
}
