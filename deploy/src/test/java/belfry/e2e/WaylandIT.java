package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.SoundServer;
import belfry.rig.Sway;
import belfry.rig.XlibClient;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A Wayland session, and the terminals that X cannot hear. The doctor's own remedies set them up.
 */
@Tag("slow")
class WaylandIT extends EndToEnd {
  private static final String RINGS = "sleep 0.5; printf '\\a'; exec sleep 600";

  @Alone
  @Test
  void footIsHeardOnceWithNoX() {
    SoundServer.PULSEAUDIO.start(rig);
    Monitor speaker = Monitor.of(rig);
    rig.tone("foot.wav", 700, 100);
    Child sway = Sway.start(rig, false);
    Child agent = rig.xbelld();
    hookUp("foot", "sh", "-c");
    assertThat(rig.run("bellctl", "doctor")).contains("Wayland session");
    speaker.next().assertTone(700, DEFAULT_LEVEL, 100);
    sway.close();
    agent.succeed();
    assertThat(agent.count(" rang ")).isOne();
  }

  @Test
  void agentEndsWithTheSession() {
    Child sway = Sway.start(rig, false);
    Child agent = rig.xbelld("-output", "null");
    sway.close();
    agent.succeed();
  }

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"kitty", "Alacritty"})
  void terminalThatPlaysNoXBellIsHeardThroughItsHook(String name) {
    Monitor speaker = desktop();
    rig.tone(name + ".wav", 900, 100);
    rig.xbelld();
    hookUp(name.toLowerCase(Locale.ROOT), "-e", "sh", "-c");
    speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
  }

  @Alone
  @Test
  void konsoleIsHeardThroughItsNotifications() {
    Monitor speaker = desktop();
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.sessionBus();
    // Konsole rings only in a view that has once had the focus, which a key shows.
    rig.start("openbox", "--startup", "echo managing").await("managing");
    rig.tone("konsole.wav", 900, 100);
    rig.xbelld();
    cureWhileItRuns("konsole", "-e", "sh", "-c");
    rig.start("konsole", "-e", "sh", "-c", "read -r _; touch keyed; " + RINGS);
    pressReturnUntilItMakes("keyed");
    speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
    assertThat(Text.read(rig.home.resolve(".config/konsole.notifyrc")))
        .contains(Guide.after("terminals.md", "**Konsole**"));
  }

  /**
   * Debian 12 has none of these, so a script of each name stands in, which the doctor finds
   * running.
   */
  @ParameterizedTest
  @CsvSource({
    "foot, foot version: 1.21.0, wayland-9, .config/foot/foot.ini, system=no",
    "konsole, konsole 25.04.2, '', .config/konsole.notifyrc, belfry-konsole.wav",
    "ghostty, '', '', .config/ghostty/config, bell-features = system",
    "ghostty, '', wayland-9, .bashrc, --init bash",
    "wezterm-gui, '', wayland-9, .wezterm.lua, background_child_process"
  })
  void doctorKnowsNewerTerminals(
      String name, String version, String compositor, String file, String line) {
    desktop();
    rig.xbelld();
    String terminal =
        script("bin/" + name, "echo " + version + "; [ $# = 1 ] || { echo up; sleep 600; }");
    rig.environment.merge("PATH", rig.home + "/bin:", (path, first) -> first + path);
    rig.start("WAYLAND_DISPLAY=" + compositor, terminal).await("up");
    cure();
    assertThat(Text.read(rig.home.resolve(file))).contains(line);
  }

  /** Another test's client that tries this display's number would start its Xwayland. */
  @Test
  @Alone
  void agentHearsEachXwaylandThatOthersStart() {
    Child sway = Sway.start(rig, true);
    Child agent = rig.xbelld("-output", "null");
    assertThat(rig.start("bellctl", "doctor").fullOutput()).contains("an agent is listening");
    assertThat(agent.output()).doesNotContain("listening to display");
    for (int round = 1; round <= 2; round++) {
      try (XlibClient client = rig.client("App")) {
        agent.await("listening to display", round);
        // sway gives up on an Xwayland that lasts less than five seconds.
        Await.pace(round == 1 ? 6000 : 0);
        client.bell(0);
        agent.await("App (", round);
      }
      ProcessTable.SYSTEM.all().stream()
          .filter(
              pid ->
                  ProcessTable.SYSTEM.name(pid).equals("Xwayland")
                      && ProcessTable.SYSTEM.variable(pid, "HOME").equals(rig.home.toString()))
          .forEach(pid -> Child.signal(pid, "TERM"));
      agent.await("has closed", round);
      rig.run("belfry-ring", "--kind", "attention");
      agent.await("[attention]", round);
    }
    assertThat(sway.isAlive()).isTrue();
  }

  private void hookUp(String... terminal) {
    cureWhileItRuns(terminal);
    rig.start(List.of(terminal), RINGS);
  }

  private void cureWhileItRuns(String... terminal) {
    try (Child unheard = rig.start(List.of(terminal), "touch up; exec sleep 600")) {
      Await.until(() -> "the terminal: " + unheard, () -> Files.exists(rig.home.resolve("up")));
      assertThat(cure()).contains(terminal[0] + " is running");
    }
  }

  @Alone
  @Test
  void serverThatEndsWithItsLastClientDoesNotCountTheAgent() {
    Child server = rig.xvfb("-terminate");
    XlibClient client = rig.client();
    Child agent = quietAgent("-wait");
    client.close();
    server.succeed();
    agent.await("has closed");
    rig.run("belfry-ring");
    agent.await("played");
  }
}
