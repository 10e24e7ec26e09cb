package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.CLAUDE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file that setup must not change stays as it is, and its lines are printed for the user. */
class LeftAloneTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      zsh       | .zshrc                   | if x; then        | zsh cannot parse it     | --init zsh
      bash      | .bashrc                  | fi                | bash cannot parse it    | --init bash
      fish      | .config/fish/config.fish | end               | fish cannot parse it    | --init fish
      tmux      | .tmux.conf               | nonsense {        | tmux cannot parse it    | set-hook
      foot      | .config/foot/foot.ini    | [oops             | foot cannot parse it    | [bell]
      alacritty | .alacritty.toml          | #\\n[font         | as TOML at line 2       | [bell]
      alacritty | .alacritty.toml          | ["bell"]          | has that table already  | [bell]
      claude    | .claude/settings.json    | {"a":             | does not parse as JSON  | "StopFailure": [
      aider     | .aider.conf.yml          | {model: x}        | YAML                    | notifications: true
      aider     | .aider.conf.yml          | ` model: x`       | YAML                    | notifications: true
      belfry    | .config/belfry/xbelld.conf | nonsense        | it does not parse       | typing = off
      copilot   | .copilot/hooks/belfry.json | {}              | it holds something else | --hook copilot
      """)
  void fileThatDoesNotTakeOurLines(
      String program, String file, String text, String reason, String line) throws IOException {
    home.write(".bash_profile", ". ~/.bashrc\n");
    home.write(".config/belfry/soundd.conf", "quiet-in-calls\n");
    home.write(file, text.translateEscapes() + "\n");

    assertLeftAlone(program, reason, "Add this yourself:", line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      foot      | .config/foot/foot.ini    | [bell]\\ncommand=say       | bell command of its own | --class foot
      kitty     | .config/kitty/kitty.conf | command_on_bell say        | bell command of its own | --class kitty
      alacritty | .alacritty.toml          | [bell]                     | only one bell section   | command = {
      alacritty | .alacritty.yml           | bell:                      | only one bell section   | bell: {command:
      konsole   | .config/konsole.notifyrc | [Event/BellVisible]        | Bell events of its own  | --class konsole
      aider     | .aider.conf.yml          | notifications-command: say | of its own              | --hook aider
      aider     | .aider.conf.yml          | notifications: false       | of its own              | --hook aider
      tmux      | .tmux.conf               | # cut -c3- ~/.tmux.conf    | also a shell script     | set-hook
      """)
  void fileWithAConflictingSetting(
      String program, String file, String text, String reason, String line) throws IOException {
    home.install("konsole", "echo konsole 22.12.3");
    home.write(file, text.translateEscapes() + "\n");

    assertLeftAlone(program, reason, line);
  }

  @Test
  void readOnlyFile() throws IOException {
    home.write(".zshrc", "");
    home.setMode(".zshrc", "r--r--r--");

    assertLeftAlone("zsh", "it is read-only", "--init zsh");
  }

  @Test
  void fileInAReadOnlyDirectory() throws IOException {
    home.write(CLAUDE, "{}");
    home.setMode(".claude", "r-xr-xr-x");

    assertLeftAlone("claude", "directory is read-only", "--hook claude");
  }

  @Test
  void fileOverOneMebibyte() throws IOException {
    home.write(".zshrc", "#".repeat((1 << 20) + 1));

    assertLeftAlone("zsh", "larger than 1 MiB", "--init zsh");
  }

  @Test
  void codexConfigWithASecondBell() throws IOException {
    home.setup("--yes codex");
    home.write(".codex/config.toml", "notify = [\n\"belfry-ring\"]");

    assertLeftAlone("codex", "older call", "remove.");
  }

  private void assertLeftAlone(String program, String... said) throws IOException {
    Map<Path, String> before = home.snapshot();

    assertThat(home.setup("--yes " + program))
        .containsSubsequence("Left alone, since", said[0])
        .containsSubsequence(said);
    assertThat(home.snapshot()).isEqualTo(before);
  }
}
