package belfry.bellctl.commands;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.WithFakeDaemons;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.setup.Desk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A shell with an agent's command line stands in for the old agent, and a script for the new. */
class RunningAgentsTest extends WithFakeDaemons {
  @TempDir Path directory;

  private Desk desk;
  private Process old;

  @BeforeEach
  void installXbelld() throws IOException {
    Path xbelld = Files.writeString(directory.resolve("xbelld"), "#!/bin/sh\necho \"$*\" >flags\n");
    assertThat(xbelld.toFile().setExecutable(true)).isTrue();
    desk = new Desk("belfry-ring", xbelld.toString(), false);
  }

  @AfterEach
  void endOldAgent() {
    old.destroy();
  }

  @Test
  void oldAgentIsRestartedWithItsFlagsAndInItsDirectory() throws IOException {
    RunningAgents agents = besideOldAgent(Map.of());

    assertThat(agents.planStart(desk)).startsWith("restart Belfry");
    agents.startOrRestart(desk);
    assertThat(directory.resolve("flags")).hasContent("-nof -dir sounds -replace +nofork");
  }

  @Test
  void oldAgentOfAnotherLoginIsLeftRunning() throws IOException {
    RunningAgents agents = besideOldAgent(Map.of("WAYLAND_DISPLAY", "wayland-7"));

    assertThat(agents.planStart(desk)).isEmpty();
    agents.startOrRestart(desk);
    assertThat(directory.resolve("flags")).doesNotExist();
  }

  private RunningAgents besideOldAgent(Map<String, String> variables) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            "sh", "-c", "echo; read _", "belfry.agent.cli.Xbelld", "-nof", "-dir", "sounds");
    builder.environment().putAll(variables);
    old = builder.directory(directory.toFile()).start();
    assertThat(old.getInputStream().read()).isEqualTo('\n');
    agent().withStatus(status -> status.setVersion("1.1.0").setPid((int) old.pid()));
    return new RunningAgents(Daemons.nearest(), row -> {});
  }
}
