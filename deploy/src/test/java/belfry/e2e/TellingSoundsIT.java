package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.WavListener;
import java.util.Comparator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a sound tells: how a command ended, which it was, and in which project. */
class TellingSoundsIT extends EndToEnd {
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
