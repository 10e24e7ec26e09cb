package belfry.bellctl;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.options.Command;
import belfry.v1.BellEvent;
import belfry.v1.ControlGrpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BellctlTest extends WithFakeDaemons {
  @Test
  void helpListsTheEverydayCommandsFirst() {
    assertThat(bellctl("--help").out()).containsSubsequence("setup", "ring", "status", "revoke");
  }

  @Test
  void eachCommandHasItsOwnHelp() {
    assertThat(bellctl("mute", "--help").out())
        .startsWith("Usage: bellctl mute")
        .contains("--seat");
  }

  @Test
  void versionNamesTheProduct() {
    assertThat(bellctl("--version").lines())
        .containsExactly("bellctl (Belfry) " + Command.version());
  }

  @ParameterizedTest
  @ValueSource(strings = {"frob", "status --frob", "status extra", "volume", "--json"})
  void badCommandLineIsAUsageError(String line) {
    BellctlRun run = bellctl(line.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("bellctl: ").endsWith("; see bellctl --help\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--json status", "status --json"})
  void sharedOptionMayComeOnEitherSideOfTheCommand(String line) {
    soundd();

    assertThat(bellctl(line.split(" ")).objects()).hasSize(1);
  }

  @Test
  void badServerIsNamedInTheUsageError() {
    BellctlRun run = bellctl("--server", "a:b:c", "status");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--server", "expected host");
  }

  @Test
  void argumentThatBeginsWithAnAtSignIsNoFileName() {
    FakeDaemon soundd = soundd();
    String argument = "@" + home.write("words", "Other");

    bellctl("ring", argument);

    assertThat(soundd.received(BellEvent.class))
        .map(BellEvent::getClientClass)
        .containsExactly(argument);
  }

  @Test
  void daemonsRefusalIsSafeOnATerminal() {
    soundd().refuses(ControlGrpc.getReloadMethod(), "rules.cf:1: bad \u001b[2J");

    assertThat(bellctl("reload"))
        .isEqualTo(new BellctlRun(1, "", "bellctl: rules.cf:1: bad \\x1b[2J\n"));
  }
}
