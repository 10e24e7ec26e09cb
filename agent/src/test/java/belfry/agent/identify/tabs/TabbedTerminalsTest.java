package belfry.agent.identify.tabs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.FakeDesk;
import belfry.agent.identify.FakeProcesses;
import belfry.agent.identify.place.DesktopQuestions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How each terminal's answers are read. The terminal has the windows 7 and 8. */
class TabbedTerminalsTest {
  private final FakeDesk desk = new FakeDesk();
  private final DesktopQuestions desktop = new DesktopQuestions(() -> desk, desk.time);
  private final FakeProcesses.Fake terminal = desk.processes.start("terminal");
  private final FakeProcesses.Fake shell = terminal.onNewTty("bash");

  @BeforeEach
  void openWindows() {
    desk.addWindow(7, "", terminal);
    desk.addWindow(8, "", terminal);
  }

  /** Window 8 had the focus last, and has the tabs a1 to a3. Window 7 has b1 and b2. */
  @ParameterizedTest
  @CsvSource({
    "a2, 8, 1, 8, ACTIVE",
    "a2, 0, 1, 8, HIDDEN",
    "a1, 8, 1, 8, HIDDEN",
    "b2, 8, 1, 7, HIDDEN",
    "b1, 8, 1, 7, HIDDEN",
    "a3, 8, 1, 0, HIDDEN",
    "a3, 0, 2, 8, HIDDEN"
  })
  void gnomeTerminalsTabIsPlacedByItsPositionInTheList(
      String id, int focus, int front, int window, Sight sight) throws IOException {
    desk.focus = focus;
    desk.busPaths.put(7, "/org/gnome/Terminal/window/1");
    desk.busPaths.put(8, "/org/gnome/Terminal/window/2");
    shell.with("GNOME_TERMINAL_SCREEN", "/org/gnome/Terminal/screen/x_" + id);
    TerminalBus.Opener bus =
        answering(
            Map.of(
                "/org/gnome/Terminal/SearchProvider GetInitialResultSet",
                List.of("x-b2", "x-b1", "x-a3", "x-a2", "x-a1"),
                "/org/gnome/Terminal/window/1 Describe",
                List.of(1, "i", List.of(List.of(1))),
                "/org/gnome/Terminal/window/2 Describe",
                List.of(1, "i", List.of(List.of(front)))));
    View view = new GnomeTerminal(desk.processes, desktop, bus).find(terminal.pid, shell.pid);
    assertThat(List.of(view.window(), view.sight())).containsExactly(window, sight);
  }

  @Test
  void gnomeTerminalIsNotBelievedIfItLeavesATabOut() {
    shell.with("GNOME_TERMINAL_SCREEN", "/org/gnome/Terminal/screen/a");
    terminal.onNewTty("zsh").with("GNOME_TERMINAL_SCREEN", "/org/gnome/Terminal/screen/untitled");
    TerminalBus.Opener bus =
        answering(Map.of("/org/gnome/Terminal/SearchProvider GetInitialResultSet", List.of("a")));
    GnomeTerminal tabs = new GnomeTerminal(desk.processes, desktop, bus);
    assertThatThrownBy(() -> tabs.find(terminal.pid, shell.pid)).hasMessageContaining("every tab");
  }

  @ParameterizedTest
  @CsvSource({"1, 7, ACTIVE", "2, 8, HIDDEN", "3, 8, ACTIVE"})
  void konsolesSessionIsFoundInTheWindowThatHasItNow(int session, int window, Sight sight)
      throws IOException {
    shell.with("KONSOLE_DBUS_SESSION", "/Sessions/" + session);
    TerminalBus.Opener bus =
        answering(
            Map.of(
                "/Windows Introspect",
                "<node><node name=\"10\"/><node name=\"9\"/></node>",
                "/Windows/9 sessionList",
                List.of("1"),
                "/Windows/9 currentSession",
                1,
                "/Windows/10 sessionList",
                List.of("2", "3"),
                "/Windows/10 currentSession",
                3));
    assertThat(new Konsole(desk.processes, desktop, bus).find(terminal.pid, shell.pid))
        .isEqualTo(new View(window, true, sight));
  }

  @ParameterizedTest
  @CsvSource({
    "is_active, true, true, tall, ACTIVE",
    "is_focused, true, true, tall, ACTIVE",
    "is_active, true, false, tall, VISIBLE",
    "is_active, true, false, stack, HIDDEN",
    "is_active, false, true, tall, HIDDEN"
  })
  void kittysSplitIsSeenThroughItsTab(
      String key, boolean tab, boolean split, String layout, Sight sight) throws IOException {
    String listing =
        "[{tabs: []}, {tabs: [{%s: %b, layout: %s, windows: [{pid: %d, %s: %b}]}]}]"
            .formatted(key, tab, layout, shell.pid, key, split);
    assertThat(kitty(listing).find(terminal.pid, shell.pid)).isEqualTo(new View(8, true, sight));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{", "[{tabs: 1}]"})
  void kittysListThatLacksTheTabIsNoAnswer(String listing) {
    assertThatIOException().isThrownBy(() -> kitty(listing).find(terminal.pid, shell.pid));
  }

  @Test
  void kittysHookNamesASplitOfThatKittyAlone() {
    shell.with("KITTY_WINDOW_ID", 1);
    FakeProcesses.Fake hook = terminal.child("curl").with("KITTY_WINDOW_ID", 1);
    assertThat(kitty("").isHookOf(terminal.pid, shell.pid, hook.with("KITTY_PID", 5).pid))
        .isFalse();
    hook.with("KITTY_PID", terminal.pid);
    assertThat(kitty("").isHookOf(terminal.pid, shell.pid, hook.pid)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "org.freedesktop.systemd1", ":1.2 x"})
  void nameThatIsNoTerminalsIsNotCalled(String name) {
    assertThatIOException()
        .isThrownBy(() -> TerminalBus.open(name, terminal.pid, 1))
        .withMessageContaining("does not name");
  }

  private Kitty kitty(String listing) {
    return new Kitty(desk.processes, desktop, (address, pid, command, payload, millis) -> listing);
  }

  private static TerminalBus.Opener answering(Map<String, Object> answers) {
    return (name, pid, millis) ->
        new TerminalBus(
            name,
            (service, method, types, values) -> List.of(answers.get(service.path() + " " + method)),
            () -> {});
  }
}
