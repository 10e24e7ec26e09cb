package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Release;
import belfry.rig.Rig;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A copy of belfry-ring, and a hook that it printed, outlive an upgrade of everything else. */
@Tag("history")
class ReleasedRingIT extends EndToEnd {
  private static final Path OLD_SCRIPT = Release.SECOND.tree().resolve("bin/belfry-ring");

  @Test
  void releasedCopyOnAFarMachineRingsThisAgent() {
    rig.xbelld("-nodisplay", "-output", "null");
    String far = rig.home + "/far.ring";
    rig.start(
        rig.ssh(),
        "-R",
        far + ":" + rig.home + "/run/belfry/agent.ring",
        "far",
        // The link must stay up until the bell is through.
        "BELFRY_SOCKET=" + far + " " + OLD_SCRIPT + " -- false; read -r line");
    assertThat(fields(entry(1), "command", "kind")).containsExactly("false", "failed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      bash # .bashrc                  # eval "$(~/belfry-ring --init bash)"; BELFRY_LONG=2
      zsh  # .zshrc                   # eval "$(~/belfry-ring --init zsh)"; BELFRY_LONG=2
      fish # .config/fish/config.fish # ~/belfry-ring --init fish | source; set BELFRY_LONG 2
      """)
  void releasedHookRingsOnceThroughThisScript(String shell, String file, String line) {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    rig.run("cp", OLD_SCRIPT.toString(), "belfry-ring");
    rig.write(file, line + "\n");
    script("build", "sleep 2.1; exit 7");
    Child terminal = rig.start("TERM=xterm", "script", "-qfec", shell + " -i", "/dev/null");
    terminal.send("printf 'at-%s\\n' prompt");
    terminal.await("at-prompt");
    rig.run("cp", Rig.DIST + "/bin/belfry-ring", "belfry-ring");

    terminal.send("./build secret");
    agent.await("[failed]");
    // A second bell for the build would come before this one.
    terminal.send("sleep 2.1");
    agent.await("[done]");
    assertThat(json(rig.run("bellctl", "history", "--json")))
        .map(bell -> String.join(" ", fields(bell, "command", "kind")))
        .containsExactly("build failed", "sleep done");
  }

  @Test
  void thisScriptRingsTheReleasedAgent() {
    rig.xbelld(Release.SECOND.programs(rig), "-nodisplay", "-output", "null");
    rig.start("belfry-ring", "--", "false").fail(1);
    assertThat(fields(entry(1), "command", "kind", "fate"))
        .containsExactly("false", "failed", "played");
  }

  @ParameterizedTest
  @EnumSource(Release.class)
  void thisScriptRingsAReleasedDaemon(Release release) {
    Child daemon = rig.soundd(release.programs(rig), "--output", "null");
    rig.start("belfry-ring", "--class", "Direct", "--", "false").fail(1);
    assertThat(daemon.await("Direct").output()).contains("played");
  }
}
