package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Dunst;
import belfry.rig.Monitor;
import belfry.rig.SoundServer;
import belfry.rig.Sway;
import belfry.rig.TmuxServer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Places under sway, with the guide's lines in each terminal. */
@Tag("slow")
class SwayIT extends OnWayland {
  /** Creates the file "prompt" at any key, since a terminal misses a new keyboard's first keys. */
  private static final String EDITOR =
      "stty -icanon; head -c1 >/dev/null; stty icanon; touch prompt; cat";

  private Child sway;

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"foot", "footclient", "kitty", "alacritty"})
  void bellsWindowIsKnownInEachTerminal(String terminal) {
    start(terminal);
    quiet("-unfocused", "-urgent");
    open(terminal, "one", ringer("build"));
    poke("build");
    assertThat(fields(entry(1), "command", "title", "decided_by"))
        .containsExactly("build", "one", "-unfocused");

    rig.run("swaymsg", "workspace", "2");
    open(terminal, "two", "sleep", "600");
    poke("build");
    assertThat(fields(entry(2), "command", "title", "fate"))
        .containsExactly("build", "one", "played");
    assertThat(Sway.titlesOf(rig, "urgent")).containsExactly("one");
    assertThat(rig.run("bellctl", "focus")).startsWith("build in ").doesNotContain(":");
    assertThat(Sway.focused(rig)).isEqualTo("one");
  }

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"foot", "footclient", "kitty", "alacritty"})
  void onlyBellsThatAnswerAKeyAreSilent(String terminal) {
    SoundServer.PULSEAUDIO.start(rig);
    Monitor speaker = Monitor.of(rig);
    rig.tone("default.wav", 700, 100);
    start(terminal);
    rig.xbelld("+typing");
    open(terminal, "busy", "sh", "-c", "while echo; do sleep 0.3; done");
    open(terminal, "shell", "env", "HOME=" + rig.home, "bash");
    awaitPrompt();
    type("-k", "BackSpace");
    assertThat(fields(entry(1), "decided_by")).containsExactly("+typing");
    type("nothing-is-called-so", "-k", "Tab");
    assertThat(fields(entry(2), "decided_by")).containsExactly("+typing");
    type("; sleep 1; printf '\\a'", "-k", "Return");
    assertThat(fields(entry(3), "fate")).containsExactly("played");
    speaker.next().assertTone(700, DEFAULT_LEVEL, 100);
  }

  @Alone
  @Test
  void buildInASiblingWindowIsHeardWhileOneTypes() {
    start("footclient");
    quiet("+typing");
    open("footclient", "build", ringer("build"));
    open("footclient", "editor", "sh", "-c", EDITOR);
    rig.start("wtype", "-d", "50", "x".repeat(600));
    awaitPrompt();
    poke("build");
    assertThat(fields(entry(1), "command", "fate")).containsExactly("build", "played");
  }

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"foot", "footclient", "kitty", "alacritty"})
  void clickOnANotificationGoesToTheTmuxPane(String terminal) {
    start(terminal);
    Child dunst = Dunst.start(rig);
    quiet("-unfocused", "-notify");
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run(
        "new-session", "-d", "-s", "work", "sleep 600", ";", "new-window", "-d", ringer("build"));
    open(terminal, "other", "sleep", "600");
    open(terminal, "tmux", "tmux", "-S", "tmux.sock", "attach");
    Await.until("the client", () -> tmux.shownPane().equals("work:0.0"));
    Sway.focus(rig, "other");
    poke("build");
    dunst.await("summary: 'build");
    rig.run("dunstctl", "action");
    Await.until("the window", () -> Sway.focused(rig).equals("tmux"));
    assertThat(tmux.shownPane()).isEqualTo("work:1.0");
    Await.pace(300);
    poke("build");
    assertThat(fields(entry(2), "decided_by")).containsExactly("-unfocused");
  }

  @Alone
  @Test
  void scriptsBellFindsItsOwnWindowOfAFootServer() {
    ringInTheSecondOfThreeWindows();
    assertThat(fields(entry(1), "class", "title")).containsExactly("foot", "second");
    assertThat(Sway.titlesOf(rig, "urgent")).containsExactly("second");
  }

  @Alone
  @Test
  void lookAtAWindowClearsItsBell() {
    ringInTheSecondOfThreeWindows();
    entry(1);
    Sway.focus(rig, "second");
    Await.until("an empty list", () -> rig.run("bellctl", "waiting").isEmpty());
  }

  @Alone
  @Test
  void agentThatWaitsKnowsOnlyTheWindowsOfANewSway() {
    start("foot");
    rig.write(".config/belfry/rules.cf", "Bell(away=1s, command=\"\") volume 10");
    quiet("-wait");
    open("foot", "old", ringer("old"));
    open("foot", "other", "sleep", "600");
    poke("old");
    entry(1);
    sway.close();
    Sway.start(rig, false);
    awaitAway();
    open("foot", "innocent", "sleep", "600");
    open("foot", "new", ringer("new"));
    open("foot", "other", "sleep", "600");
    poke("new");
    Await.until(
        "the bell",
        () ->
            history().stream()
                .anyMatch(bell -> fields(bell, "command", "class").equals(List.of("new", "foot"))));
    assertThat(rig.run("bellctl", "focus")).startsWith("new in foot");
    assertThat(Sway.focused(rig)).isEqualTo("new");
    rig.start("bellctl", "focus").fail(1);
  }

  @Test
  void awayFollowsInputToNativeWindows() {
    start("foot");
    quiet();
    rig.write(".config/belfry/rules.cf", "Bell(away=2s) volume 10");
    rig.run("bellctl", "reload");
    awaitAway();
    open("foot", "editor", "sh", "-c", EDITOR);
    rig.start("wtype", "-d", "100", "x".repeat(300));
    awaitPrompt();
    assertThat(ringAndSeeWhoDecided()).isEmpty();
  }

  @Alone
  @Test
  void stoppedSwayCostsABellOnlyItsWindow() {
    start("foot");
    quiet("-unfocused");
    rig.run("mkfifo", "build.fifo");
    open("foot", "one", "sh", "-c", "read -r go <build.fifo; belfry-ring -- true; sleep 600");
    sway.signal("STOP");
    poke("build");
    assertThat(fields(entry(1), "command", "fate")).containsExactly("true", "played");
    sway.signal("CONT");
  }

  @Alone
  @Test
  void focusGoesToAWindowOfXwayland() {
    hookTerminals();
    Sway.start(rig, true);
    Child agent = rig.xbelld("-output", "null", "-unfocused");
    Sway.open(rig, "old", List.of("xterm", "-T", "old", "-e", ringer("build")));
    agent.await("listening to display");
    open("foot", "native", "sleep", "600");
    poke("build");
    assertThat(fields(entry(1), "command", "fate")).containsExactly("build", "played");
    rig.run("bellctl", "focus");
    assertThat(Sway.focused(rig)).isEqualTo("old");
  }

  @Test
  void reportsNameOnlyWhatCannotWork() {
    start("foot");
    rig.write(".config/belfry/rules.cf", "Bell(away=5m, focus=no) urgent\nBell(class=a) flash");
    quiet("-unfocused", "+typing", "-locktones");
    for (String said :
        List.of(rig.run("bellctl", "status"), rig.start("bellctl", "doctor").fail(1))) {
      assertThat(said.lines().filter(line -> line.contains("cannot work under sway")))
          .satisfiesExactly(
              line -> assertThat(line).contains("-locktones"),
              line -> assertThat(line).contains("rules.cf:2: flash"));
    }
  }

  @Test
  void doctorHasAFootServerShowWhichWindowRang() {
    SoundServer.PULSEAUDIO.start(rig);
    Sway.start(rig, false);
    rig.write(".config/foot/foot.ini", Guide.after("terminals.md", "**foot**"));
    rig.start("foot", "--server").await("accepting connections");
    rig.xbelld();
    assertThat(cure()).contains("which of its windows rang", "urgent=yes");
  }

  private void start(String terminal) {
    hookTerminals();
    sway = Sway.start(rig, false);
    if (terminal.equals("footclient")) {
      rig.start("foot", "--server").await("accepting connections");
    }
  }

  private void quiet(String... flags) {
    List<String> all = new ArrayList<>(List.of("-output", "null"));
    all.addAll(List.of(flags));
    rig.xbelld(all.toArray(String[]::new));
  }

  private void open(String terminal, String title, String... command) {
    List<String> line = new ArrayList<>(List.of(terminal, "--title", title));
    if (!terminal.startsWith("foot")) {
      line.add("-e");
    }
    line.addAll(List.of(command));
    Sway.open(rig, title, line);
  }

  /** A terminal misses the first keys of a keyboard that has just appeared. */
  private void type(String... keys) {
    rig.start(List.of("wtype", "-s", "500"), keys).succeed();
  }

  private void ringInTheSecondOfThreeWindows() {
    start("footclient");
    quiet("-urgent");
    rig.run("mkfifo", "build.fifo");
    open("footclient", "first", "sleep", "600");
    open(
        "footclient",
        "second",
        "sh",
        "-c",
        "while read -r go <&3; do belfry-ring -- true; done 3<>build.fifo");
    open("footclient", "third", "sleep", "600");
    poke("build");
  }
}
