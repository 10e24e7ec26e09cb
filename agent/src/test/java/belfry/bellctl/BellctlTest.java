package belfry.bellctl;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.PrivateHome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class BellctlTest {
  @RegisterExtension final PrivateHome home = new PrivateHome();

  @Test
  void helpListsTheCommands() {
    assertThat(bellctl("--help").out()).contains("setup", "revoke");
  }

  @Test
  void anUnknownCommandIsAUsageError() {
    BellctlRun run = bellctl("frob");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("bellctl: ").contains("frob", "see bellctl --help");
  }
}
