package belfry.bellctl.setup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  /** Each is a file's bytes. The third begins with a byte-order mark. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[font]\r\nsize = 12\r\n",
        "\u00ef\u00bb\u00bf[font]\nsize = 12",
        "title = \"caf\u00c3\u00a9\"\n",
        "help = '''\n[ bell ]\n'''\n"
      })
  void tomlPassesHoweverItWasSaved(String bytes) throws Exception {
    Files.writeString(home.resolve(".alacritty.toml"), bytes, ISO_8859_1);
    home.setup("--yes alacritty");

    assertThat(Files.readString(home.resolve(".alacritty.toml"), ISO_8859_1))
        .startsWith(bytes)
        .contains("--class Alacritty");
  }

  @Test
  void tomlIsCheckedWithNoProgramInstalled() {
    home.hideTheMachinesPrograms();

    assertThatThrownBy(() -> check(Syntax.TOML, "a = 1\na = 2\n"))
        .hasMessage("it does not parse as TOML at line 2");
  }

  @Test
  void tomlMustBeUtf8() {
    assertThatThrownBy(() -> check(Syntax.TOML, "# caf\u00e9\n")).hasMessageContaining("not UTF-8");
  }

  @Test
  void tomlNestedBeyondReasonIsRefused() {
    assertThatThrownBy(() -> check(Syntax.TOML, "a = " + "[".repeat(50_000)))
        .isInstanceOf(LeftAlone.class);
  }

  @Test
  void shellThatIsNotInstalledYetCanBeSetUp() throws IOException {
    home.hideTheMachinesPrograms();
    home.write(".zshrc", "setopt autocd\n");
    home.setup("--yes zsh");

    assertThat(home.read(".zshrc")).contains("--init zsh");
  }

  @ParameterizedTest
  @CsvSource({
    "BASH, touch ~/ran",
    "ZSH, touch ~/ran",
    "FISH, touch ~/ran",
    "TMUX, run 'touch ~/ran'"
  })
  void checkRunsNothingInTheFile(Syntax syntax, String line) throws Exception {
    check(syntax, line + "\n");

    assertThat(home.resolve("ran")).doesNotExist();
  }

  private void check(Syntax syntax, String bytes) throws IOException, LeftAlone {
    syntax.check(UserFile.read(Files.writeString(home.resolve("rc"), bytes, ISO_8859_1)), bytes);
  }
}
