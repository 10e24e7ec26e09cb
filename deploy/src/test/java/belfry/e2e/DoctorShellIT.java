package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Shell;
import belfry.rig.TmuxServer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The doctor starts a real shell, to learn whether its hook works. */
@Tag("slow")
class DoctorShellIT extends EndToEnd {
  /** The doctor passes only if a bell has somewhere to play. */
  @BeforeEach
  void startDaemon() {
    rig.soundd("--output", "wav:" + rig.home.resolve("played.wav"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh", "fish"})
  void workingHookIsNoFaultWhateverItsSettings(String shell) {
    writeFile(shell, "export BELFRY_LONG=1h BELFRY_IGNORE='sh failing' BELFRY_SOCKET=/nonexistent");
    assertThat(rig.run("bellctl", "doctor")).contains(fileOf(shell) + " works");
  }

  @Test
  void checkRingsNoBell() {
    writeFile("bash", "BELFRY_LONG=0; belfry-ring; unset BELFRY_SOCKET");
    assertThat(rig.run("bellctl", "doctor")).contains(".bashrc works");
    assertThat(history()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "bash, unset PROMPT_COMMAND",
    "zsh, precmd_functions=()",
    "fish, functions -e (functions -a | string match '*belfry*')"
  })
  void overwrittenHookIsCured(String shell, String line) {
    writeFile(shell, line);
    assertThat(cure()).contains("overwrites the belfry-ring hook");
    assertThat(rig.run("bellctl", "doctor")).contains(fileOf(shell) + " works");
  }

  @Test
  void profileThatHidesTheHookFromALoginShellIsCured() {
    rig.environment.put("SHELL", "/bin/bash");
    writeFile("bash", "");
    rig.write(".bash_profile", "PATH=~/bin:$PATH\n");
    assertThat(cure()).contains("a login bash");
    assertThat(rig.home.resolve(".bash_profile")).content().contains("--init bash");
  }

  @Test
  void readOnlyPromptCommandIsNamed() {
    rig.write(".bashrc", "readonly PROMPT_COMMAND=true\n" + Shell.hook("bash"));
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("PROMPT_COMMAND is read-only");
  }

  @Test
  void missingCurlIsNamed() {
    rig.run("sh", "-c", "mkdir few; ln -s /usr/bin/* few; rm few/curl");
    writeFile("bash", "PATH=~/few");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("curl is not on");
  }

  @ParameterizedTest
  @CsvSource({
    "bash, exec tmux -S ~/tmux.sock attach",
    "bash, PROMPT_COMMAND='tmux -S ~/tmux.sock attach'",
    "zsh, tmux -S ~/tmux.sock attach",
    "fish, function fish_greeting; tmux -S ~/tmux.sock attach; end"
  })
  void noKeyReachesASessionThatTheFileAttaches(String shell, String line) {
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "cat");
    writeFile(shell, line);
    assertThat(rig.run("TERM=xterm", "bellctl", "doctor"))
        .contains(fileOf(shell) + " could not be checked");
    assertThat(tmux.run("capture-pane", "-p")).isEmpty();
  }

  @Test
  void fileThatStartsTmuxOnlyOutsideTmuxIsChecked() {
    writeFile("bash", "[ -n \"$TMUX\" ] || exec tmux -S ~/tmux.sock");
    assertThat(rig.run("bellctl", "doctor")).contains(".bashrc works");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exec true", "sleep 600"})
  void shellThatGivesNoAnswerIsNoFault(String line) {
    writeFile("bash", line);
    assertThat(rig.run("bellctl", "doctor")).containsPattern("NOTE .*bashrc could not be checked");
  }

  @ParameterizedTest
  @CsvSource({
    "bash, PROMPT_COMMAND+=$'\\nhistory -a'",
    "zsh, SAVEHIST=9; setopt inc_append_history"
  })
  void checkSavesNoHistory(String shell, String line) {
    writeFile(shell, "HISTFILE=~/.history; " + line);
    rig.write(".history", "make\n");
    rig.run("bellctl", "doctor");
    assertThat(rig.home.resolve(".history")).hasContent("make");
  }

  @Test
  void checkLeavesNoProcess() {
    writeFile("bash", "eval \"$(ssh-agent -s -a ~/ssh-agent)\"; echo $SSH_AGENT_PID >pid");
    rig.run("bellctl", "doctor");
    String pid = rig.run("cat", "pid").strip();
    assertThat(pid).containsOnlyDigits();
    // A zombie has no command line, and is init's to reap.
    Await.until(
        "ssh-agent to end",
        () -> rig.start("grep", "-q", "ssh-agent", "/proc/" + pid + "/cmdline").status() != 0);
  }

  private void writeFile(String shell, String lastLine) {
    rig.write(fileOf(shell), Shell.hook(shell) + lastLine + "\n");
    // Or fish would begin to read every manual page.
    rig.write(".local/share/fish/generated_completions/none", "");
  }

  private static String fileOf(String shell) {
    return Shell.START_FILES.get(shell);
  }
}
