package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShellHookTest {
  private static final String LINE = "eval \"$(\"$HOME/my bin/belfry-ring\" --init bash)\"";

  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "eval \"$(belfry-ring --init bash)\", true",
    LINE + ", true",
    "source <(belfry-ring --init=bash) # bells, true",
    "'  # eval \"$(belfry-ring --init bash)\"', false",
    "true # belfry-ring --init bash, false",
    "alias make=\"belfry-ring -- make\", false"
  })
  void onlyALineInUseCounts(String line, boolean counts) throws IOException {
    assertThat(hookIn(line).isInFile()).isEqualTo(counts);
  }

  @ParameterizedTest
  @CsvSource({
    "PATH=~/bin:$PATH, FAIL",
    "'# . ~/.profile', FAIL",
    "[ -f ~/.env ] && . ~/.env, NOTE"
  })
  void profileIsAFaultOnlyIfItCannotReachTheHook(String line, String mark) throws IOException {
    Transcript said = new Transcript();
    ShellHook.examineProfile(Files.writeString(home.resolve("profile"), line), said.diagnosis);
    assertThat(said.lines().get(0)).startsWith(mark);
  }

  @Test
  void cureRepeatsOnlyTheUsersOwnEval() throws IOException {
    assertThat(hookIn(LINE + "; unset PROMPT_COMMAND").fault(HookTrial.Result.SILENT).getRemedy())
        .contains("'" + LINE + "' >> ");
  }

  @Test
  void lineThatIsLastAlreadyIsNotAddedAgain() throws IOException {
    assertThat(hookIn(LINE + "\n# The end.\n").fault(HookTrial.Result.SILENT).getRemedy())
        .startsWith("${EDITOR");
  }

  @Test
  void pathIsBlamedOnlyIfTheLineNeedsIt() throws IOException {
    HookTrial.Result result = HookTrial.Result.NOT_ON_PATH;
    assertThat(hookIn(LINE).fault(result).getProblem()).doesNotContain("PATH");
    assertThat(hookIn("eval \"$(belfry-ring --init bash)\"").fault(result).getProblem())
        .contains("PATH");
  }

  @Test
  void lineThatCallsACopyThatIsGoneIsNotRepeated() throws IOException {
    assertThat(hookIn(LINE).otherBelfry()).isEmpty();
    assertThat(hookIn("eval \"$(" + home + "/belfry-ring --init bash)\"").otherBelfry())
        .hasValueSatisfying(fault -> assertThat(fault.getRemedy()).endsWith("bellctl setup bash"));
  }

  private ShellHook hookIn(String text) throws IOException {
    return new ShellHook("bash", Files.writeString(home.resolve(".bashrc"), text));
  }
}
