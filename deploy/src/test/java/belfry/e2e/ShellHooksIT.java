package belfry.e2e;

import static belfry.rig.Shell.START_FILES;
import static belfry.rig.Shell.hook;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.RingRecorder;
import belfry.rig.Shell;
import belfry.v1.HookReport;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hooks in real interactive shells, each on a tty of its own. */
class ShellHooksIT extends EndToEnd {
  private static final String BASH_HOOK = hook("bash");

  private final RingRecorder bells = RingRecorder.asAgent(rig);

  @BeforeEach
  void makePrograms() {
    script("bin/make", "echo making; sleep 0.5; exit ${1:-0}");
    script("bin/marker", "sleep 0.5");
    script("bin/git", "");
    // The kernel would not note a key for up to 8 s after the line's own.
    script("bin/forget-keys", "touch -a -d '1 minute ago' \"$(tty)\"");
    String starship = Objects.requireNonNullElse(System.getenv("BELFRY_SHELL_TOOLS"), "/none");
    rig.environment.put(
        "PATH", rig.home + "/bin:" + starship + "/bin:" + rig.environment.get("PATH"));
    rig.environment.putAll(Map.of("BELFRY_LONG", "0.45", "TERM", "xterm", "VTE_VERSION", "7000"));
  }

  private Child start(String shell, String startFile, String... lines) {
    return Shell.start(rig, shell, startFile, lines);
  }

  private void assertNoMoreBells(Child terminal) {
    terminal.send("marker");
    assertThat(bells.nextInWords()).isEqualTo("marker done 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
          bash → clear; b 2 | tee log               → make failed 2
          bash → (cd /; b)                          → make done 0
          bash → git && b 2                         → failed 2
          zsh  → cd . && b 2 | tee log              → make failed 2
          zsh  → make 2 | tee log || make           → ''
          fish → clear; b                           → make done 0
          fish → make 2 | tee log || make           → ''
          """)
  void lineIsNamedForItsCommandWithThatOnesOutcome(String shell, String line, String bell) {
    start(shell, "alias b=make\n" + hook(shell), line);
    assertThat(bells.nextInWords()).isEqualTo(bell);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh", "fish"})
  void bellCarriesTheFactsOfItsLine(String shell) {
    start(shell, hook(shell), "cd bin; sleep 0.9");
    HookReport bell = bells.next();
    assertThat(bell.getDir()).isEqualTo(rig.home + "/bin");
    assertThat(bell.getSeconds()).isPositive();
    assertThat(bell.getCause()).isEqualTo(HookReport.Cause.CAUSE_SHELL_HOOK);
    assertThat(ProcessHandle.of(bell.getPid()).orElseThrow().info().command().orElseThrow())
        .endsWith(shell);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh", "fish"})
  void wrappedCommandRingsOnce(String shell) {
    Child terminal = start(shell, hook(shell), "belfry-ring -- make 2");
    assertThat(bells.nextInWords()).isEqualTo("make failed 2");
    assertNoMoreBells(terminal);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh", "fish"})
  void suspendedCommandIsSilent(String shell) {
    script("bin/stops", "sleep 0.5; kill -TSTP $$");
    assertNoMoreBells(start(shell, hook(shell), "stops"));
  }

  @Test
  void jobThatFishBringsBackIsNeverDone() {
    script("bin/stops", "kill -TSTP $$; sleep 0.5; exit 2");
    start("fish", hook("fish"), "stops", "fg");
    assertThat(bells.next().getKind()).isNotEqualTo("done");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh", "fish"})
  void bellOfAPagerThatNoListNamesSaysThatItReadInput(String shell) {
    rig.write("text", "page one\n");
    script("bin/viewer", "forget-keys; exec less text");
    Child terminal = start(shell, hook(shell), "viewer").await("page one");
    Await.pace(3800);
    terminal.send("q");
    assertThat(bells.next().getReadInput()).isTrue();
  }

  @Test
  void passwordAtTheStartDoesNotCountAsInput() {
    script("bin/build", "forget-keys; echo Password:; read -r word </dev/tty; sleep 2.5");
    start("bash", BASH_HOOK, "build").await("Password:").send("secret");
    assertThat(bells.next().getReadInput()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PROMPT_COMMAND=\"history -a; $PROMPT_COMMAND\"",
        "PROMPT_COMMAND=true PS0='\\e]133;C\\e\\\\'",
        "trap true DEBUG",
        "eval \"$(direnv hook bash)\"",
        ". /etc/profile.d/vte-2.91.sh"
      })
  void failureRingsBesideAnotherHookInEitherOrder(String other) {
    assertFailureRingsBeside("bash", other);
  }

  @Tag("conda")
  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh"})
  void failureRingsBesideStarshipInEitherOrder(String shell) {
    rig.run("starship", "--version");
    assertFailureRingsBeside(shell, "eval \"$(starship init " + shell + ")\"");
  }

  private void assertFailureRingsBeside(String shell, String other) {
    for (String file : List.of(other + "\n" + hook(shell), hook(shell) + other)) {
      Child terminal = start(shell, file, "make 2");
      assertThat(bells.nextInWords()).isEqualTo("make failed 2");
      // On a busy machine, reading the file again could itself count as a long command.
      terminal.send("export BELFRY_LONG=1h; . ~/" + START_FILES.get(shell));
      terminal.send("export BELFRY_LONG=0.45; make 3 | cat");
      assertThat(bells.nextInWords()).isEqualTo("make failed 3");
      assertThat(terminal.output()).doesNotContain("belfry_");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "set -aku; IFS=_; readonly text line",
        "shopt -u promptvars",
        "PROMPT_COMMAND='history -a; echo : $RANDOM >>$HISTFILE; history -n'",
        "PROMPT_COMMAND='history -a; history -c; history -r'"
      })
  void repeatedLineKeepsItsNameUnderUnusualSettings(String settings) {
    String line = "cd . && make 2 | cat";
    Child terminal = start("bash", "HISTCONTROL=ignoreboth\n" + BASH_HOOK + settings, line, line);
    assertThat(bells.nextInWords()).isEqualTo("make failed 2");
    assertThat(bells.nextInWords()).isEqualTo("make failed 2");
    assertThat(terminal.output()).doesNotContain("belfry_", "bash: ");
  }

  @Test
  void lineThatTheHistoryLeftOutIsNotTakenForTheOneBefore() {
    start("bash", "HISTCONTROL=ignoreboth\n" + BASH_HOOK, "make | cat", " marker | cat");
    assertThat(bells.nextInWords()).isEqualTo("make done 0");
    assertThat(bells.nextInWords()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"bash, trap -p DEBUG", "zsh, trap"})
  void noTrapIsArmedWhileACommandRuns(String shell, String list) {
    start(shell, hook(shell), "true", list + " >traps", "exit").succeed();
    assertThat(rig.home.resolve("traps")).isEmptyFile();
  }

  @ParameterizedTest
  @CsvSource({"bash, set -x", "zsh, set -x", "fish, set fish_trace 1"})
  void traceShowsAFewLinesOfOursAtMost(String shell, String trace) {
    Child terminal = start(shell, hook(shell), trace, "make", "echo the e''nd").await("the end");
    assertThat(terminal.output().lines().filter(line -> line.contains("_belfry")))
        .hasSizeLessThanOrEqualTo(2);
  }

  @Test
  void zshCompletesHostsBehindTheAliasForSsh() {
    rig.write(".ssh/config", "Host faraway\n");
    String file = "alias ssh='belfry-ring --ssh'; autoload -U compinit; compinit -u -D";
    start("zsh", hook("zsh") + file, "ssh -G fara\t").await("hostname faraway");
  }

  @Test
  void hookThatIsOverwrittenAtThePromptComesBackWithoutCountingTheWait() {
    Child terminal = start("bash", BASH_HOOK, "PROMPT_COMMAND='echo new-$?'").await("new-0");
    Await.pace(600);
    terminal.send("git");
    assertNoMoreBells(terminal);
  }

  @Test
  void hookDoesNotGrowWhenTheFileIsReadAgain() {
    String save = "{ declare -p PROMPT_COMMAND PS0; trap -p DEBUG; } | tr -d 0-9 >";
    start(
            "bash",
            "PROMPT_COMMAND=true\n" + BASH_HOOK,
            save + "before",
            ". ~/.bashrc",
            save + "after",
            "exit")
        .succeed();
    rig.run("cmp", "before", "after");
  }

  @Test
  void earlierPromptCommandSeesTheLinesStatuses() {
    String file = "PROMPT_COMMAND='echo \"saw $? ${PIPESTATUS[*]} $_.\"'\n" + BASH_HOOK;
    start("bash", file, ": last; (exit 3) | (exit 4)").await("saw 4 3 4 last.");
  }

  @Test
  void earlierDebugTrapSeesWhatItDidBefore() {
    String file = "trap 'echo \"$? $BASH_COMMAND\" >>seen' DEBUG\n" + BASH_HOOK;
    start("bash", file, ": >seen", "false", "exit 0").succeed();
    assertThat(rig.run("cat", "seen")).isEqualTo("0 false\n1 exit 0\n");
  }

  @Test
  void debugTrapInZshIsLeftAlone() {
    String file = "trap 'seen=$ZSH_DEBUG_CMD' DEBUG\n" + hook("zsh");
    start("zsh", file, "true", "echo saw-$seen").await("saw-echo");
  }

  @ParameterizedTest
  @CsvSource({"bash,PIPESTATUS", "zsh,pipestatus", "fish,pipestatus"})
  void pipelinesStatusesAreKept(String shell, String variable) {
    String show = shell.equals("fish") ? "$" + variable : "${" + variable + "[*]}";
    start(shell, hook(shell), "make 3 | cat", "echo kept " + show).await("kept 3 0");
  }

  @Test
  void childOfAnExportedPromptRunsNothingOfOurs() {
    String file = "export PS0= PROMPT_COMMAND=true\n" + BASH_HOOK;
    Child terminal =
        start("bash", file, "SHLVL=6 bash --norc", "echo level-$SHLVL").await("level-7");
    assertThat(terminal.output()).doesNotContain("belfry_");
  }

  @ParameterizedTest
  @CsvSource({"bash,30s", "bash,a[$(touch x)]", "zsh,2m", "zsh,1+", "fish,30s", "fish,soon"})
  void anyThresholdIsTakenInSilence(String shell, String threshold) {
    rig.environment.put("BELFRY_LONG", threshold);
    Child terminal = start(shell, hook(shell), "make", "export BELFRY_LONG=0.0075m");
    assertNoMoreBells(terminal);
    assertThat(terminal.output()).doesNotContain("belfry_", "rror", threshold);
    assertThat(rig.home.resolve("x")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh"})
  void shortCommandStartsNoProcess(String shell) {
    rig.environment.put("BELFRY_LONG", "10");
    // The page faults of a shell's children grow with each one that it waits for.
    String note = "read -r stat </proc/$$/stat; echo $stat >>stats";
    start(shell, hook(shell), note, "true", "cd .; true", note, "exit").succeed();
    assertThat(rig.run("cut", "-d", " ", "-f11", "stats").lines().distinct()).hasSize(1);
  }

  @Test
  void lineIsInNeitherCurlsArgumentsNorItsEnvironment() {
    script("bin/curl", "{ echo \"$@\"; env; } >part; mv part seen");
    start("bash", "export line= text= word= rest=\n" + BASH_HOOK, "make 0 SECRET");
    Await.until("curl", () -> Files.exists(rig.home.resolve("seen")));
    assertThat(rig.run("cat", "seen")).doesNotContain("SECRET");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh"})
  void lineIsNotExportedUnderAllexport(String shell) {
    start(shell, "set -a\n" + hook(shell), "git SECRET; env >seen", "exit").succeed();
    assertThat(rig.run("cat", "seen")).contains("PATH=").doesNotContain("SECRET");
  }

  @ParameterizedTest
  @ValueSource(strings = {"emulate sh", "emulate ksh", "setopt sh_glob"})
  void zshRingsWhileItEmulatesAnotherShell(String setting) {
    start("zsh", setting + "\n" + hook("zsh"), "make 2 | cat");
    assertThat(bells.nextInWords()).isEqualTo("make failed 2");
  }

  @Test
  void promptCommandThatIsPutInFrontIsLeftAsItWouldBeWithoutUs() {
    String file = BASH_HOOK + "PROMPT_COMMAND=\"true${PROMPT_COMMAND:+; $PROMPT_COMMAND}\"";
    start("bash", file, "echo \"<$PROMPT_COMMAND>\"").await("<true>");
  }

  /**
   * Neither Debian nor conda-forge has bash-preexec or ble.sh. Each stand-in announces itself as
   * the real one does, and removes every other way for the hook to be called.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          bash_preexec_imported=defined → PROMPT_COMMAND=('BP_PIPESTATUS=(2 0); "${precmd_functions[@]}"')
          BLE_VERSION=0.4; blehook() { pre=${1#*=} post=${2#*=}; } → PS0= PROMPT_COMMAND=('$pre "make | cat"; make; BLE_PIPESTATUS=(2 0); $post')
          """)
  void hookRegistersWithAFrameworkThatIsLoaded(String before, String after) {
    start("bash", before + "\n" + BASH_HOOK + after, "make | cat");
    assertThat(bells.nextInWords()).isEqualTo("make failed 2");
  }

  @Test
  void zshHasNothingToWarnOf() {
    String file = "setopt nounset warn_create_global warn_nested_var; f() { git; }\n";
    Child terminal = start("zsh", file + hook("zsh"), "f");
    assertNoMoreBells(terminal);
    assertThat(terminal.output()).doesNotContain("belfry_");
  }
}
