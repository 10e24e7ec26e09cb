package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import belfry.common.Text;
import belfry.rig.Child;
import belfry.rig.Dunst;
import belfry.rig.Machines;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Types what the desktop's guides show. The other guides' commands are typed by the tests of their
 * features.
 */
@Tag("slow")
class GuidesIT extends EndToEnd {
  @Alone
  @Test
  void failureGetsTheFileThatWasAssigned() {
    Monitor speaker = desktop();
    rig.tone("../oops.mp3", 700, 300);
    Child first = rig.xbelld();
    rig.run("sh", "-ec", Guide.after("sounds.md", "Give something a sound"));
    // That ends the samples that assign plays.
    first.close();
    rig.xbelld();
    speaker.clear();
    rig.start("belfry-ring", "--", "false").fail(1);
    assertThat(speaker.next().part(80, 250).hertz()).isCloseTo(700, within(15.0));
  }

  static Stream<String> flagsOfTheTable() {
    return Pattern.compile("(?m)^\\|.*\\| `xbelld (.*)` \\|$")
        .matcher(Text.read(Rig.DIST.resolve("share/doc/desktop.md")))
        .results()
        .map(row -> row.group(1));
  }

  @ParameterizedTest
  @MethodSource("flagsOfTheTable")
  void agentTakesBellsWithEachRowsFlags(String flags) {
    rig.xvfb();
    Child dunst = Dunst.start(rig);
    Child agent = quietAgent(flags.split(" "));
    rig.client("App").bell(0);
    if (agent.await(" rang ").count("notified") > 0) {
      dunst.await("summary: 'App'");
    }
    agent.close();
    assertThat(agent.output()).doesNotContain("warning", "dropped");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          desktop.md       | Keep your choices         | xbelld.conf | signature of
          desktop.md       | runs inside the agent        | soundd.conf | App
          desktop.md       | has the whole language       | rules.cf    | played
          accessibility.md | If you cannot see         | xbelld.conf | spoken
          accessibility.md | If you cannot hear        | xbelld.conf | flashed
          accessibility.md | If you see poorly         | xbelld.conf | flashed
          accessibility.md | If sounds distract you    | xbelld.conf | App
          """)
  void exampleFileIsTakenAsItStands(String page, String words, String file, String result) {
    rig.write(".config/belfry/" + file, Guide.after(page, words));
    desktop();
    Child agent = rig.xbelld();
    rig.client("App").bell(0);
    agent.await(" rang ");
    assertThat(rig.run("bellctl", "history")).contains(result);
  }

  @Tag("conda")
  @Test
  void daemonIsWatchedAsTheNetworkGuideShows() {
    SoundServer.PULSEAUDIO.start(rig);
    List<String> machine = new Machines(rig).workstation;
    List<String> lines = Guide.after("network.md", "## Watching a daemon").lines().toList();
    rig.environment.merge("PATH", ":" + Rig.TOOLS.resolve("bin"), String::concat);
    rig.start(machine, "sh", "-c", "exec " + lines.get(0).replace("&", "--verbose"))
        .await("listening on");
    assertThat(rig.start(machine, "sh", "-ec", lines.get(1) + "\n" + lines.get(2)).succeed())
        .contains("FATE_PLAYED", "belfry_bells_total{fate=\"played\"} 1");
  }
}
