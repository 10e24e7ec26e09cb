package belfry.soundd.sounds;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SignaturesTest {
  private static final List<String> COMMONEST =
      List.of(
          """
          make docker go cargo npm git pytest claude codex gemini cmake ninja yarn pnpm node python
          python3 pip mvn gradle gcc kubectl terraform ssh rsync curl wget tar ffmpeg apt"""
              .split("\\s+", -1));

  @Test
  void commonestCommandsSoundFarApart() {
    double least = leastDistance(COMMONEST.stream().map(SignaturesTest::tune).toList(), 500);
    System.out.printf("least distance among %d commands: %.1f dB%n", COMMONEST.size(), least);
    assertThat(least).isGreaterThan(7);
  }

  @Test
  void codingAgentsSoundFurtherApartStill() {
    double least = leastDistance(List.of(tune("claude"), tune("codex"), tune("gemini")), 500);
    System.out.printf("least distance among coding agents: %.1f dB%n", least);
    assertThat(least).isGreaterThan(11.5);
  }

  @Test
  void unlistedNamesThatDifferInOneLetterSoundFarApart() {
    assertThat(leastDistance(IntStream.range(0, 10).mapToObj(i -> tune("app" + i)).toList(), 500))
        .isGreaterThan(7);
  }

  @Test
  void kindsDifferWithinTheFirst150Millis() {
    List<Clip> kinds =
        List.of(
            clip("make", "", Kind.DONE),
            clip("make", "", Kind.FAILED),
            clip("make", "", Kind.ATTENTION));
    assertThat(leastDistance(kinds, 150)).isGreaterThan(10);
  }

  @ParameterizedTest
  @EnumSource(names = {"DONE", "FAILED", "ATTENTION"})
  void everyProgramTellsAKindInTheSameWay(Kind kind) {
    int opening = 150 * Clip.FRAMES_PER_MILLI;
    assertThat(samples(clip("go", "web", kind)).subList(0, opening))
        .isEqualTo(samples(clip("vim", "api", kind)).subList(0, opening));
  }

  @ParameterizedTest
  @CsvSource({"FAILED,''", "FAILED,web", "ATTENTION,''", "ATTENTION,web"})
  void noProgramsBadNewsIsQuieterThanAnyProgramsSuccess(Kind kind, String project) {
    List<Loudness> successes =
        COMMONEST.stream().map(name -> Loudness.of(clip(name, project, Kind.DONE))).toList();
    for (String name : COMMONEST) {
      Loudness news = Loudness.of(clip(name, project, kind));
      assertThat(successes).as(name).allMatch(done -> news.gainToReach(done) <= 1);
    }
  }

  @Test
  void tunesAreShort() {
    assertThat(COMMONEST).allMatch(name -> tune(name).frames() < Clip.RATE / 2);
  }

  @Test
  void tunesAreEvenlyLoud() {
    assertThat(COMMONEST)
        .allSatisfy(name -> assertThat(Loudness.of(tune(name)).loudest()).isBetween(0.18, 0.26));
  }

  @Test
  void letterCaseDoesNotChangeATune() {
    assertThat(samples(tune("XTerm"))).isEqualTo(samples(tune("xterm")));
  }

  /** People learn these, so a change that fails here must be meant. */
  @ParameterizedTest
  @CsvSource({"make,1885633658", "thunderbird,-359744694"})
  void nameHasTheSameSamplesOnEveryMachine(String name, int hash) {
    assertThat(samples(clip(name, "web", Kind.FAILED)).hashCode()).isEqualTo(hash);
  }

  private static double leastDistance(List<Clip> clips, int millis) {
    List<Spectrogram> all = clips.stream().map(clip -> new Spectrogram(clip, millis)).toList();
    double least = Double.MAX_VALUE;
    for (int i = 0; i < all.size(); i++) {
      for (int j = 0; j < i; j++) {
        least = Math.min(least, all.get(i).distanceTo(all.get(j)));
      }
    }
    return least;
  }

  private static Clip tune(String program) {
    return clip(program, "", Kind.NONE);
  }

  private static Clip clip(String program, String project, Kind kind) {
    try {
      return Signatures.of(program, project, kind).load(new Shaping(false, false));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Short> samples(Clip clip) {
    return IntStream.range(0, clip.frames()).mapToObj(clip::left).toList();
  }
}
