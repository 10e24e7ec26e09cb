package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The doctor starts a real shell, to learn whether its hook was overwritten. */
@Tag("slow")
class DoctorShellIT extends EndToEnd {
  /** The doctor passes only if a bell has somewhere to play. */
  @BeforeEach
  void startDaemon() {
    rig.soundd("--output", "wav:" + rig.home.resolve("played.wav"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh"})
  void workingHookIsNoFault(String shell) {
    writeFile(shell, "");
    assertThat(rig.run("bellctl", "doctor")).contains(shell + "rc works");
  }

  @ParameterizedTest
  @CsvSource({"bash, unset PROMPT_COMMAND", "zsh, precmd_functions=()"})
  void overwrittenHookIsCured(String shell, String line) {
    writeFile(shell, line);
    assertThat(cure()).contains("overwrites the belfry-ring hook");
    assertThat(rig.run("bellctl", "doctor")).contains(shell + "rc works");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exec true", "sleep 600"})
  void shellThatGivesNoAnswerIsNoFault(String line) {
    writeFile("bash", line);
    assertThat(rig.run("bellctl", "doctor")).contains(".bashrc could not be checked");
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
    rig.write(
        "." + shell + "rc", "eval \"$(belfry-ring --init " + shell + ")\"\n" + lastLine + "\n");
  }
}
