package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.RawAgent;
import belfry.rig.WavListener;
import belfry.v1.BellEvent;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a sound tells: how a command ended, which it was, and in which project. */
@Tag("slow")
class TellingSoundsIT extends EndToEnd {
  /** A tone of the rig's, for a plain bell at the agent's full volume. */
  private static final double FULL_LEVEL = 0.5 * 0.5;

  private final WavListener speaker = new WavListener(rig.home.resolve("heard.wav"));

  @Test
  void signatureTellsTheOutcomeBeforeTheProgram() {
    agent("-signatures");
    Heard done = ring("go", "done");
    Heard failed = ring("go", "failed");
    Heard other = ring("docker", "failed");
    assertThat(firstNote(done)).isEqualTo(650);
    assertThat(firstNote(failed)).isEqualTo(250);
    assertThat(firstNote(ring("go", "attention"))).isEqualTo(1550);
    assertThat(other.part(0, 150).left()).isEqualTo(failed.part(0, 150).left());
    assertThat(Math.abs(other.part(185, 230).hertz() - failed.part(185, 230).hertz()))
        .isGreaterThan(200);
  }

  @ParameterizedTest
  @CsvSource({
    "freedesktop,+signatures,complete.oga",
    "none,+signatures,built-in done",
    "none,-signatures,signature of make"
  })
  void badNewsIsAtLeastAsLoudAsDone(String theme, String flag, String sound) {
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.write(".config/belfry/soundd.conf", "theme = " + theme);
    Child agent = agent(flag);
    Heard done = ring("make", "done");
    agent.await("played " + sound);
    for (String kind : List.of("failed", "attention")) {
      Heard bad = ring("make", kind);

      assertThat(loudest(bad, 100)).as(kind).isBetween(loudest(done, 100), 3 * loudest(done, 100));
      assertThat(loudest(bad, bad.spanMillis()))
          .as(kind)
          .isGreaterThan(loudest(done, done.spanMillis()));
    }
  }

  @Test
  void usersOwnFilesKeepTheirLevels() {
    rig.tone("done.wav", 900, 100);
    rig.run(
        "sox", rig.tone("../loud.wav", 500, 100).toString(), ".xbells/failed.wav", "vol", "0.2");
    agent();
    ring("make", "done").assertTone(900, FULL_LEVEL, 100);
    ring("make", "failed").assertTone(500, 0.2 * FULL_LEVEL, 100);
  }

  @Test
  void commandsAssignedSoundIsHeardOnlyWhenItSucceeds() {
    agent();
    Heard failed = ring("make", "failed");
    Heard attention = ring("make", "attention");
    rig.run("bellctl", "assign", "make", rig.tone("../ding.wav", 700, 100).toString());
    speaker.next().assertPitch(700);
    ring("make", "done").assertTone(700, FULL_LEVEL, 100);
    assertThat(ring("make", "failed").left()).isEqualTo(failed.left());
    assertThat(ring("make", "attention").left()).isEqualTo(attention.left());
  }

  @Test
  void builtInSoundsHaveNamesWithNoTheme() {
    rig.tone("default.wav", 500, 100);
    rig.write(".config/belfry/rules.cf", "Bell(command=irssi) sound \"attention\"\n");
    agent();
    rig.run("bellctl", "assign", "make", "bell");
    speaker.next().assertPitch(880);
    ring("make", "done").assertPitch(880);
    ring("irssi", "done").assertPitch(1568);
    rig.run("belfry-ring", "--sound", "bell");
    speaker.next().assertPitch(880);
    assertThat(rig.run("bellctl", "sounds"))
        .containsPattern("bell +built-in +make\n")
        .containsPattern("attention +built-in +attention, rules.cf:1");
  }

  @Test
  void projectHasOneTuneInAllItsDirectories() {
    for (String file :
        List.of(".git/HEAD", "web/.git/HEAD", "web/src/a", "api/.git", "api/src/a")) {
      rig.write(file, "");
    }
    agent("-signatures");
    Heard web = ringIn("web");
    assertThat(ringIn("web/src").left()).isEqualTo(web.left());
    assertThat(ringIn("api/src").left()).isNotEqualTo(web.left());
    assertThat(fields(entry(2), "dir")).containsExactly("src");
  }

  @Test
  void terminalsBellHasItsProjectsTune() {
    rig.write("web/.git/HEAD", "");
    rig.write("web/src/a", "");
    agent("-signatures");
    rig.start("-C", "web/src", "xterm", "-e", ringer("build"));
    poke("build");
    Heard bel = speaker.next();
    rig.run("-C", "web", "belfry-ring", "--command", "build");
    assertThat(bel.left()).isEqualTo(speaker.next().left());
  }

  @Test
  void farBellHasOnlyTheProjectThatItNames() {
    rig.write("web/.git/HEAD", "");
    String dir = rig.write("web/src/a", "").getParent().toString();
    agent("-signatures");
    Path socket = rig.home.resolve("run/belfry/agent.ring");
    RawAgent far = rig.own(RawAgent.plain("unix:" + socket, "tower"));
    BellEvent.Builder make = BellEvent.newBuilder().setAgentHost("tower").setCommand("make");
    far.ring(make.clone().setDir("/far/web"));
    Heard web = speaker.next();
    far.ring(make.clone().setDir("/far/web/src").setProject("web"));
    assertThat(speaker.next().left()).isEqualTo(web.left());
    far.ring(make.clone().setDir(dir));
    assertThat(speaker.next().left()).isNotEqualTo(web.left());
  }

  private Heard ringIn(String dir) {
    rig.run("-C", dir, "belfry-ring", "--", "true");
    return speaker.next();
  }

  /** The root mean square of the loudest stretch of that length. */
  private static double loudest(Heard heard, int millis) {
    int window = millis * Heard.RATE / 1000;
    double[] energy = new double[heard.left().length + 1];
    double most = 0;
    for (int i = 0; i < heard.left().length; i++) {
      energy[i + 1] = energy[i] + Math.pow(heard.left()[i], 2) + Math.pow(heard.right()[i], 2);
      most = Math.max(most, energy[i + 1] - energy[Math.max(0, i + 1 - window)]);
    }
    return Math.sqrt(most / window / 2);
  }

  private Child agent(String... flags) {
    rig.xvfb();
    return rig.xbelld(
        Stream.concat(Stream.of("-output", speaker.output(), "-volume", "100"), Stream.of(flags))
            .toArray(String[]::new));
  }

  /** The strongest pitch of the first 50 ms, to the nearest 50 Hz. */
  private static int firstNote(Heard heard) {
    Heard start = heard.part(0, 50);
    return Stream.iterate(100, hertz -> hertz <= 3000, hertz -> hertz + 50)
        .max(Comparator.comparingDouble(start::amplitudeAt))
        .orElseThrow();
  }

  private Heard ring(String command, String kind) {
    rig.run("belfry-ring", "--command", command, "--kind", kind);
    return speaker.next();
  }
}
