package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.TmuxServer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The README's first screen, sentence by sentence, on a fresh account. BootedPackagesIT has its
 * first line.
 */
@Tag("slow")
class ReadmeIT extends EndToEnd {
  private Monitor speaker;
  private String said;

  @BeforeEach
  void setUpAFreshAccount() {
    speaker = desktop();
    rig.environment.putAll(Map.of("SHELL", "/bin/bash", "BELFRY_LONG", "0.2s"));
    rig.run(
        "sh",
        "-c",
        "cp /etc/skel/.bashrc /etc/skel/.profile .; echo 'PROMPT_COMMAND=\"touch up\"' >>.bashrc; mkdir .claude");
    String command = Guide.inReadme("## Start").lines().toList().get(1);
    said = rig.run("sh", "-c", "echo y | " + command);
  }

  @AfterEach
  void stopTheAgent() {
    rig.start("bellctl", "stop").status();
  }

  @Alone
  @Test
  void setupTakesAFreshAccountToItsThreeSamples() {
    assertThat(said)
        .containsSubsequence(
            "  bash ",
            "  foot ",
            "  kitty ",
            "  alacritty ",
            "  tmux ",
            "  claude ",
            "Go ahead?",
            "Started the agent",
            "This is done",
            "This is failed",
            "This is attention",
            "bellctl waiting")
        .doesNotContain("  zsh ", "  codex ", "FAIL");
    assertThat(entry(1).toString()).contains("signature of belfry");
    assertThat(hearTheSamples())
        .map(sample -> Math.round(5 * lastNote(sample) / noteBeforeLast(sample)))
        .doesNotHaveDuplicates();
    assertThat(rig.run("bellctl", "waiting")).isEmpty();
    rig.run("bellctl", "doctor");
  }

  @Alone
  @Test
  void buildsTuneTellsItsOutcome() {
    hearTheSamples();
    script("build", "sleep 0.5; exit $1");
    openShell();
    rig.run("xdotool", "type", "./build 0\n");
    Heard passed = speaker.next();
    rig.run("xdotool", "type", "./build 1\n");
    Heard failed = speaker.next();
    assertThat(lastNote(passed)).isGreaterThan(passed.part(5, 40).hertz() * 1.1);
    assertThat(lastNote(failed)).isLessThan(failed.part(5, 40).hertz() / 1.1);
    assertThat(fields(entry(5), "command", "kind")).containsExactly("build", "failed");
  }

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"xterm", "kitty", "alacritty", "lxterminal"})
  void eachProgramHasItsOwnTuneInATerminal(String terminal) {
    hearTheSamples();
    rig.start("XDG_DATA_DIRS=/usr/share", terminal, "-e", ringer("vim"));
    rig.run("xdotool", "search", "--sync", "--onlyvisible", "--class", terminal);
    poke("vim");
    speaker.next();
    assertThat(entry(4).toString()).contains("signature of vim");
  }

  @Alone
  @Test
  void eachProgramHasItsOwnTuneInADetachedTmux() {
    hearTheSamples();
    TmuxServer tmux = new TmuxServer(rig);
    List<Double> pitches = new ArrayList<>();
    for (String program : List.of("vim", "irssi")) {
      tmux.run("new-session", "-d", ringer(program));
      poke(program);
      pitches.add(Math.rint(speaker.next().part(5, 50).hertz() / 20));
    }
    assertThat(pitches).doesNotHaveDuplicates();
    assertThat(entry(5).toString()).contains("signature of irssi");
  }

  @Alone
  @Test
  void codingAgentsQuestionLeadsTheUserToItsPane() {
    hearTheSamples();
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    tmux.attach("work", "xterm", "-e");
    Matcher hook =
        Pattern.compile("\"command\": \"(.*)\"")
            .matcher(Text.read(rig.home.resolve(".claude/settings.json")));
    assertThat(hook.find()).isTrue();
    rig.write("event", "{\"hook_event_name\":\"PermissionRequest\"}");
    tmux.run(
        "new-window",
        "-d",
        "-c",
        rig.home.toString(),
        script("claude", "sh -c '" + hook.group(1) + "' <event; read -r _"));
    speaker.next();
    assertThat(entry(4).toString()).contains("signature of claude");
    assertThat(rig.run("bellctl", "waiting")).contains("claude needs attention");
    rig.run("bellctl", "focus");
    assertThat(tmux.shownPane()).isEqualTo("work:1.0");
  }

  @Alone
  @Test
  void tabThatFindsNothingIsSilent() {
    openShell();
    rig.run("xdotool", "type", "zzzz\t");
    assertThat(fields(entry(4), "fate", "decided_by")).containsExactly("silent", "+typing");
  }

  @Test
  void everythingIsSilentDuringACall() {
    rig.run(
        "pactl", "load-module", "module-remap-source", "master=speaker.monitor", "source_name=mic");
    rig.start("sh", "-c", "exec parec -d mic >/dev/null");
    Await.until("the call", () -> rig.run("bellctl", "ring").contains("in a call"));
  }

  @Alone
  @Test
  void nextLoginIsTheSame() {
    hearTheSamples();
    rig.run("bellctl", "stop");
    rig.xvfb();
    rig.run("desktop-file-validate", ".config/autostart/belfry.desktop");
    rig.run(
        "PATH=/usr/bin:/bin",
        "sh",
        "-c",
        "gio launch .config/autostart/belfry.desktop >/dev/null 2>&1");
    Await.until(
        "the agent",
        () -> rig.start("bellctl", "status").fullOutput().contains("-signatures +typing"));
    rig.run("belfry-ring", "--command", "vim");
    speaker.next();
    assertThat(entry(1).toString()).contains("signature of vim");
  }

  @Test
  void runningAgentFollowsEachChangeOfTheSetup() {
    rig.run("bellctl", "stop");
    rig.xbelld();
    rig.run("bellctl", "setup", "--undo");
    assertThat(rig.run("bellctl", "status")).doesNotContain("-signatures", "quiet-in-calls");
    assertThat(rig.run("bellctl", "setup", "--yes")).doesNotContain("Started");
    assertThat(rig.run("bellctl", "status")).contains("-signatures +typing", "quiet-in-calls");
  }

  private static double lastNote(Heard heard) {
    return heard.part(heard.spanMillis() - 70, heard.spanMillis() - 20).hertz();
  }

  private static double noteBeforeLast(Heard heard) {
    return heard.part(heard.spanMillis() - 155, heard.spanMillis() - 120).hertz();
  }

  private void openShell() {
    rig.start("xterm", "-geometry", "100x35+0+0", "-e", "bash");
    Await.until("the prompt", () -> Files.exists(rig.home.resolve("up")));
    rig.run("xdotool", "mousemove", "50", "50");
  }

  /** The three that setup has played. */
  private List<Heard> hearTheSamples() {
    return Stream.generate(speaker::next).limit(3).toList();
  }
}
