package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShellsTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      bash # .bashrc                  # ! command -v belfry-ring >/dev/null || eval "$(belfry-ring --init bash)"
      zsh  # .zshrc                   # ! command -v belfry-ring >/dev/null || eval "$(belfry-ring --init zsh)"
      fish # .config/fish/config.fish # if command -q belfry-ring; belfry-ring --init fish | source; end
      """)
  void eachShellGetsItsLine(String shell, String file, String line) {
    home.write(".profile", ". ~/.bashrc\n");
    Need need = home.need(shell);

    assertThat(need.file()).isEqualTo(home.resolve(file));
    assertThat(need.addition().lines()).containsExactly(line);
  }

  @ParameterizedTest
  @CsvSource({
    "'', .profile",
    ".profile .bash_login, .bash_login",
    ".bash_login .bash_profile, .bash_profile"
  })
  void profileThatBashReadsGetsTheLineToo(String existing, String chosen) {
    home.write(".bashrc", "eval \"$(belfry-ring --init bash)\"\n");
    for (String profile : existing.isEmpty() ? new String[0] : existing.split(" ")) {
      home.write(profile, "");
    }
    Need need = home.need("bash");

    assertThat(need.file()).isEqualTo(home.resolve(chosen));
    assertThat(need.addition().lines().get(0))
        .startsWith("[ -z \"${BASH_VERSION-}\" ] || ! command");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# eval \"$(belfry-ring --init zsh)\"",
        "true # belfry-ring --init zsh",
        "alias ssh='belfry-ring --ssh'"
      })
  void mereMentionOfBelfryIsNoHook(String line) {
    home.write(".zshrc", line);

    assertThat(home.needs("zsh", X)).hasSize(1);
  }

  @Test
  void zshIsHookedWhereItsZshenvSendsIt() throws IOException {
    home.write(".zshenv", "echo hello; export ZDOTDIR=$HOME/z\n");
    home.setup("--yes zsh");

    assertThat(home.read("z/.zshrc")).contains("--init zsh");
  }

  @ParameterizedTest
  @CsvSource({"/usr/bin/fish, fish", "/bin/zsh, zsh", "/bin/tcsh, bash"})
  void loginShellIsBashUnlessWeKnowIt(String shell, String row) {
    home.set("SHELL", shell);

    assertThat(Integrations.loginShell().name()).isEqualTo(row);
  }
}
