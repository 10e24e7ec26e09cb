package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.TmuxServer;
import belfry.rig.XlibClient;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a bell comes, and wherever from: its name, whether it is in view, and the way back. */
@Tag("slow")
class PlacesIT extends EndToEnd {
  /** How the command {@code build} rings, once it is poked. */
  enum Way {
    BEL("printf '\\a'; read -r line <&3"),
    SHELL_HOOK("exit 3"),
    PLAIN_RING("belfry-ring; read -r line <&3");

    final String script;

    Way(String script) {
      this.script = script;
    }
  }

  /** {@code shown}: whether its terminal shows it. */
  enum Spot {
    XTERM("", "XTerm", true),
    NO_WINDOWID("", "Lxterminal", true),
    TMUX_SHOWN("tmux work:0", "XTerm", true),
    TMUX_HIDDEN("tmux work:0", "XTerm", false),
    TMUX_SPLIT("tmux work:0.0", "XTerm", true),
    TMUX_DETACHED("tmux work:0", "XTerm", false);

    final String place;
    final String terminal;
    final boolean shown;

    Spot(String place, String terminal, boolean shown) {
      this.place = place;
      this.terminal = terminal;
      this.shown = shown;
    }
  }

  private TmuxServer tmux;

  static Stream<Arguments> crossings() {
    return Stream.of(Spot.values())
        .flatMap(spot -> Stream.of(Way.values()).map(way -> Arguments.of(way, spot)));
  }

  @Alone
  @ParameterizedTest
  @MethodSource("crossings")
  void bellsPlaceIsKnownHoweverItCame(Way way, Spot spot) {
    Child agent = quietAgent("-unfocused");
    open(way, spot);
    String window = window(spot.terminal);

    ring(spot, window, () -> {});
    assertThat(fields(entry(1), "command", "place", "dir", "fate"))
        .containsExactly("build", spot.place, "project", spot.shown ? "silent" : "played");

    XlibClient other = rig.client("Other");
    ring(spot, window, other::takeFocus);
    assertThat(fields(entry(2), "command", "place", "fate"))
        .containsExactly("build", spot.place, "played");
    assertThat(entry(2).get("pid").getAsInt()).isGreaterThan(1);

    assertThat(rig.run("bellctl", "focus")).startsWith("build in ").doesNotContain(": ");
    assertThat(rig.run("xdotool", "getwindowfocus").strip()).isEqualTo(window);
    if (tmux != null) {
      assertThat(tmux.shownPane()).isEqualTo("work:0.0");
    }
    assertThat(agent.count(" rang ")).isEqualTo(2);
  }

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"work", "twin"})
  void windowInTwoTerminalsRingsOnceBesideItsHook(String secondSession) {
    Monitor speaker = desktop();
    // The bell that marks the end is silent, or it could run into the one that is measured.
    rig.run("sox", "-D", "-n", "-b", "16", ".xbells/last.wav", "trim", "0", "0.01");
    rig.tone("build.wav", 900, 100);
    Child agent = rig.xbelld();
    open(Way.BEL, Spot.TMUX_SHOWN);
    tmux.run("new-session", "-d", "-t", "work", "-s", "twin");
    tmux.attach(secondSession, "xterm", "-e");
    tmux.run(
        "set-hook", "-g", "alert-bell[71]", "run-shell 'sleep 0.3; belfry-ring --command last'");
    ring(Spot.TMUX_SHOWN, window("XTerm"), () -> {});
    speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
    // That hook runs for each session of the group.
    assertThat(agent.await("last (", 2).count(" rang ")).isEqualTo(3);
  }

  @Alone
  @Test
  void hooksBellMarksTheTerminalOfItsHiddenPane() {
    Child agent = quietAgent("-urgent");
    open(Way.SHELL_HOOK, Spot.TMUX_HIDDEN);
    XlibClient other = rig.client("Other");
    ring(Spot.TMUX_HIDDEN, window("XTerm"), other::takeFocus);
    agent.await("marked urgent");
    Await.until(
        "the hint", () -> rig.run("xprop", "-id", window("XTerm"), "WM_HINTS").contains("urgency"));
  }

  @Alone
  @Test
  void focusWithNoTerminalGoesAsFarAsThePane() {
    rig.xbelld("-nodisplay", "-output", "null");
    tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    tmux.run("new-window", "-d", "belfry-ring -- false; exec sleep 600");
    entry(1);
    assertThat(rig.start("bellctl", "focus").fail(1))
        .startsWith("false in tmux work:1: no terminal shows it")
        .endsWith("attach -t work\n");
    assertThat(tmux.run("display", "-p", "-t", "work", "#{window_index}")).isEqualTo("1");
  }

  @Alone
  @Test
  void focusWorksAfterTheClientThatPassedTheBellOnHasGone() {
    quietAgent();
    open(Way.BEL, Spot.TMUX_HIDDEN);
    ring(Spot.TMUX_HIDDEN, window("XTerm"), () -> {});
    entry(1);
    tmux.attach("work", "urxvt", "-e");
    tmux.run(
        "detach-client", "-t", tmux.run("list-clients", "-F", "#{client_name}").split("\n")[0]);
    Await.until("one client", () -> tmux.run("list-clients").lines().count() == 1);
    rig.client("Other").takeFocus();
    rig.run("bellctl", "focus");
    assertThat(tmux.shownPane()).isEqualTo("work:0.0");
    assertThat(rig.run("xdotool", "getwindowfocus").strip()).isEqualTo(window("URxvt"));
  }

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"printf '\\a'", "belfry-ring"})
  void bellInsideScreenIsNeverInView(String ring) {
    quietAgent("-unfocused");
    rig.run("mkfifo", "build.fifo");
    rig.write(".screenrc", "vbell off\nstartup_message off\n");
    String build =
        script("build", "read -r line <" + rig.home + "/build.fifo; " + ring + "; sleep 600");
    rig.start("SCREENDIR=" + rig.home + "/run/screen", "xterm", "-e", "screen", build);
    rig.run("xdotool", "windowfocus", "--sync", window("XTerm"));
    poke("build");
    assertThat(fields(entry(1), "place", "fate")).containsExactly("screen", "played");
    rig.run("SCREENDIR=" + rig.home + "/run/screen", "screen", "-X", "quit");
  }

  @Test
  void forwardedBellHasItsSshsPlaceWhateverWindowItClaims() {
    quietAgent();
    XlibClient claimed = rig.client("Claimed");
    String far = rig.home + "/far.ring";
    rig.start(
        Stream.concat(Stream.of("xterm", "-e"), rig.ssh().stream()).toList(),
        "-R",
        far + ":" + rig.home + "/run/belfry/agent.ring",
        "tower",
        "BELFRY_SOCKET=%s DISPLAY=%s WINDOWID=%d %s/bin/belfry-ring -- false; sleep 600"
            .formatted(far, rig.display(), claimed.window(), Rig.DIST));
    assertThat(fields(entry(1), "command", "class", "place"))
        .containsExactly("false", "XTerm", "ssh tower");
  }

  /** Leaves a shell at its prompt in that spot, with the documented hooks. */
  private void open(Way way, Spot spot) {
    rig.run("mkfifo", "build.fifo");
    script(
        "project/build", "exec 3<>~/build.fifo; touch ~/running; read -r line <&3; " + way.script);
    rig.write(
        ".bashrc",
        "cd ~/project; PROMPT_COMMAND='touch ~/prompt'\n"
            + (way == Way.SHELL_HOOK ? "BELFRY_LONG=0; eval \"$(belfry-ring --init bash)\"" : ""));
    rig.write(".config/lxterminal/lxterminal.conf", "[general]\naudiblebell=true\n");
    switch (spot) {
      case XTERM -> rig.start("xterm", "-e", "bash");
      case NO_WINDOWID -> rig.start("XDG_DATA_DIRS=/usr/share", "lxterminal", "-e", "bash");
      default -> openTmux(spot);
    }
  }

  private void openTmux(Spot spot) {
    rig.write(
        ".tmux.conf",
        Text.read(Rig.DIST.resolve("share/doc/terminals.md"))
            .lines()
            .filter(line -> line.contains("set-hook"))
            .findAny()
            .orElseThrow());
    tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "bash");
    switch (spot) {
      case TMUX_HIDDEN -> openQuietPane("new-window");
      case TMUX_DETACHED -> tmux.run("new-session", "-d", "-s", "play", "sleep 600");
      case TMUX_SPLIT -> openQuietPane("split-window");
      default -> {}
    }
    tmux.attach(spot == Spot.TMUX_DETACHED ? "play" : "work", "xterm", "-e");
  }

  /** A pane that has only just been made could pass for the one that rang. */
  private void openQuietPane(String command) {
    rig.run("touch", "-d", "1 minute ago", tmux.run(command, "-PF", "#{pane_tty}", "sleep 600"));
  }

  /** Starts the command with the terminal in focus, does that meanwhile, and has it ring. */
  private void ring(Spot spot, String window, Runnable meanwhile) {
    if (Files.exists(rig.home.resolve("running")) && !Files.exists(rig.home.resolve("prompt"))) {
      poke("build");
    }
    Await.until("the prompt", () -> Files.exists(rig.home.resolve("prompt")));
    rig.run("rm", "-f", "prompt", "running");
    rig.run("xdotool", "windowfocus", "--sync", window);
    if (spot.place.isEmpty()) {
      rig.run("xdotool", "type", "./build secret\n");
    } else {
      tmux.run("send-keys", "-t", "work:0.0", "./build secret", "Enter");
    }
    Await.until("the command", () -> Files.exists(rig.home.resolve("running")));
    meanwhile.run();
    // xterm passes on one bell in 200 ms.
    Await.pace(250);
    poke("build");
  }

  private String window(String className) {
    return rig.run("xdotool", "search", "--sync", "--onlyvisible", "--class", className)
        .split("\n")[0];
  }
}
