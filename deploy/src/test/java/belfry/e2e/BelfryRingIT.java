package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.rig.XlibClient;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** belfry-ring, its wrapper and its shell hooks. */
@Tag("slow")
class BelfryRingIT extends EndToEnd {
  @Test
  @Alone
  void eachKindSoundsDifferentFromTheUsersDefault() {
    Monitor speaker = desktop();
    rig.tone("default.wav", 500, 100);
    rig.xbelld();
    rig.run("belfry-ring");
    speaker.next().assertTone(500, DEFAULT_LEVEL, 100);
    rig.run("bellctl", "ring");
    speaker.next().assertTone(500, DEFAULT_LEVEL, 100);
    assertThat(rig.run("belfry-ring", "--", "echo", "it's", "*")).isEqualTo("it's *\n");
    assertThat(speaker.next().hertz()).isBetween(600.0, 1100.0);
    assertThat(rig.start("belfry-ring", "--", "sh", "-c", "exit 3").fail(3)).isEmpty();
    assertThat(speaker.next().hertz()).isBetween(180.0, 400.0);
    rig.run("belfry-ring", "--kind", "attention");
    assertThat(speaker.next().hertz()).isBetween(1500.0, 1650.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dash", "bash"})
  void anyTextArrivesWhole(String shell) {
    rig.xbelld("-nodisplay", "-output", "null");
    String script = Rig.DIST + "/bin/belfry-ring";
    String title = "-n %s \\0 'é' \"日本\" $(x) *\n\t🔔 ".repeat(20);
    rig.run("LC_ALL=C.UTF-8", shell, script, "--title", title, "--class=a=b");
    assertThat(fields(entry(1), "title", "class")).containsExactly(title, "a=b");
    rig.run("sh", "-c", shell + " \"$0\" --title \"$(printf 'caf\\351')\"", script);
    assertThat(fields(entry(2), "title")).containsExactly("café");
    rig.run(shell, script, "--title", "日".repeat(30_000));
    assertThat(fields(entry(3), "title")).containsExactly("日".repeat(1024));
  }

  @Test
  void soundNamesNoFile() {
    rig.xbelld("-nodisplay", "-output", "null");
    rig.run("belfry-ring", "--sound", rig.tone("../secret.wav", 500, 20).toString());
    assertThat(fields(entry(1), "sound")).containsExactly("built-in");
  }

  @ParameterizedTest
  @CsvSource({
    "env -u HOME TOKEN=secret nice -n 5 /bin/true secret,true",
    "sh job.sh secret,job.sh",
    "sh -c true secret,sh",
    "timeout 5s false,false"
  })
  void commandIsNamedForWhatItRuns(String line, String name) {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    rig.write("job.sh", "");
    rig.start(List.of("belfry-ring", "--"), line.split(" ")).status();
    assertThat(agent.await(" rang ").output())
        .contains(": " + name + " (")
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      bash | .bashrc                  | . /etc/skel/.bashrc; eval "$(belfry-ring --init bash)"; BELFRY_LONG=2
      bash | .bashrc                  | set -u; trap : DEBUG; eval "$(belfry-ring --init bash)"; BELFRY_LONG=2
      zsh  | .zshrc                   | eval "$(belfry-ring --init zsh)"; BELFRY_LONG=2
      fish | .config/fish/config.fish | belfry-ring --init fish ¦ source; set BELFRY_LONG 2
      """)
  void hookShowsItselfOnlyByALongCommandsBell(String shell, String file, String line) {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    rig.write(file, line.replace('¦', '|') + "\n");
    rig.write("slow", "sleep 2.1; exit $1");
    Child terminal = rig.start("TERM=xterm", "script", "-qfec", shell + " -i", "/dev/null");
    terminal.send("false");
    terminal.send("cd . && sh slow 7");
    agent.await("slow (").await("[failed]");
    terminal.send("echo status-$" + (shell.equals("fish") ? "status" : "?"));
    terminal.await("status-7");
    terminal.send("sleep 2.1");
    agent.await("[done]");
    assertThat(agent.count(" rang ")).isEqualTo(2);
    assertThat(terminal.output()).doesNotContain("belfry", "[1]");
  }

  @Test
  void copyOnAFarMachineRingsOverSsh() {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    String copy = rig.home + "/copy";
    rig.run("cp", Rig.DIST + "/bin/belfry-ring", copy);
    String far = "BELFRY_SOCKET=" + rig.home + "/far.ring ";
    rig.start(
            rig.ssh(),
            "-R",
            rig.home + "/far.ring:" + rig.home + "/run/belfry/agent.ring",
            "far",
            far + copy + " -- false")
        .fail(1);
    agent.await("false (").await("[failed]");
  }

  @Alone
  @Test
  void wrappedCommandWithNoAgentFallsBackOnBel() {
    assertThat(rig.run("BELFRY_SOCKET=gone", "script", "-qec", "belfry-ring -- true", "/dev/null"))
        .isEqualTo("\007");
  }

  @Alone
  @Test
  void plainRingWithNoAgentSaysSo() {
    assertThat(
            rig.start("BELFRY_SOCKET=gone", "script", "-qec", "belfry-ring", "/dev/null").fail(1))
        .contains("no agent")
        .doesNotContain("\007");
  }

  /** Its curl waits for a word that comes only once the caller has gone on. */
  @ParameterizedTest
  @ValueSource(strings = {"dash", "bash"})
  void sendThatHangsHoldsNeitherTheCallerNorItsPipe(String shell) {
    rig.xbelld("-nodisplay", "-output", "null");
    rig.run("mkfifo", "curl.fifo");
    script("bin/curl", "read -r line <" + rig.home + "/curl.fifo");
    rig.environment.merge("PATH", rig.home + "/bin", (path, own) -> own + ":" + path);
    String ring = shell + " " + Rig.DIST + "/bin/belfry-ring";
    assertThat(rig.run("sh", "-c", ring + " -- true 2>&1 | cat")).isEmpty();
    poke("curl");
  }

  /** The beep's curl hangs up after a second, so its end shows that the stall was that long. */
  @Test
  void newsOutlastsAStallThatWithdrawsABeep() {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    script("bin/curl", "PATH=${PATH#*:} curl \"$@\"; status=$?; touch ended.$status; exit $status");
    rig.environment.merge("PATH", rig.home + "/bin", (path, own) -> own + ":" + path);
    agent.signal("STOP");
    rig.start("belfry-ring", "--", "false").fail(1);
    rig.run("belfry-ring");
    Await.until("the beep's end", () -> Files.exists(rig.home.resolve("ended.28")));
    agent.signal("CONT");
    Await.until("the news to be taken", () -> Files.exists(rig.home.resolve("ended.0")));
    agent.await("false (").await("[failed]");
  }

  @Test
  void eachReportHasItsOwnId() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.run("sh", "-c", "belfry-ring -- true; belfry-ring -- true");
    assertThat(agent.next().getId()).isNotEmpty().isNotEqualTo(agent.next().getId());
  }

  @Test
  void ttyIsSharedOnlyByTheCommandsOfOneTerminal() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    String twice = "belfry-ring -- true; sh -c 'belfry-ring -- true; :'; echo rung; read -r end";
    Child first = rig.start("script", "-qec", twice, "/dev/null").await("rung");
    String tty = agent.next().getTty();
    assertThat(agent.next().getTty()).startsWith("pts/").isEqualTo(tty);
    first.send("");
    first.succeed();
    rig.start("script", "-qec", twice, "/dev/null");
    assertThat(agent.next().getTty()).startsWith("pts/").isNotEqualTo(tty);
  }

  @Test
  void killedAgentIsPassedOver() {
    rig.xbelld("-nodisplay", "-output", "null").kill();
    Child daemon = rig.soundd("--output", "null");
    rig.run("belfry-ring", "--class", "Direct");
    daemon.await("Direct (").await("played");
  }

  @Test
  void bellFromATerminalHasItsWindow() {
    rig.write(".config/belfry/rules.cf", "Bell(focus=yes) silence");
    Child agent = quietAgent();
    XlibClient terminal = rig.client("Term").takeFocus();
    rig.run("WINDOWID=" + terminal.window(), "belfry-ring", "--", "true");
    agent.await("true in Term").await("silent");
  }

  @Alone
  @Test
  void ruleThatRingsDoesNotLoop() {
    rig.write(
        ".config/belfry/rules.cf",
        "Bell(class=Loop) shell \"belfry-ring --class Loop; echo ended $?\"");
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    rig.run("belfry-ring", "--class", "Loop");
    agent.await("ended 1").await("Loop (");
    assertThat(agent.count("Loop (")).isOne();
  }
}
