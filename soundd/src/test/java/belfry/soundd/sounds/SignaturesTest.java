package belfry.soundd.sounds;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.Kind;
import belfry.soundd.Samples;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  @ParameterizedTest
  @EnumSource(names = {"DONE", "FAILED", "ATTENTION"})
  void codingAgentsSoundApartWhateverTheirNews(Kind kind) {
    List<Clip> clips =
        Stream.of("claude", "codex", "gemini").map(name -> clip(name, kind)).toList();
    assertThat(leastDistance(clips, 500)).isGreaterThan(7);
  }

  @Test
  void everySuccessEndsRising() {
    for (String name : Tune.COMMON) {
      Samples heard = Samples.of(clip(name, Kind.DONE));
      double last = fromEnd(heard, 60, 30).hertz();
      assertThat(last).as(name).isGreaterThan(1.2 * fromEnd(heard, 155, 125).hertz());
      assertThat(last).as(name).isGreaterThan(heard.part(5, 40).strongestHertz());
    }
  }

  @Test
  void everyFailureEndsFalling() {
    for (String name : Tune.COMMON) {
      Samples heard = Samples.of(clip(name, Kind.FAILED));
      assertThat(
              List.of(
                  fromEnd(heard, 150, 110).strongestHertz(),
                  fromEnd(heard, 80, 20).strongestHertz()))
          .as(name)
          .containsExactly(250, 150);
    }
  }

  private static Samples fromEnd(Samples heard, int fromMillis, int toMillis) {
    return heard.part(heard.millis() - fromMillis, heard.millis() - toMillis);
  }

  @ParameterizedTest
  @EnumSource(names = {"FAILED", "ATTENTION"})
  void noProgramsBadNewsIsQuieterThanAnyProgramsSuccess(Kind kind) {
    List<Loudness> successes =
        COMMONEST.stream().map(name -> Loudness.of(clip(name, Kind.DONE))).toList();
    for (String name : COMMONEST) {
      Loudness news = Loudness.of(clip(name, kind));
      assertThat(successes).as(name).allMatch(done -> news.gainToReach(done) <= 1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void signatureLastsHalfASecondAtMost(Kind kind) {
    assertThat(Tune.COMMON).allMatch(name -> clip(name, kind).frames() <= Clip.RATE / 2);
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
  @CsvSource({"make,-1601279361", "thunderbird,687724718"})
  void nameHasTheSameSamplesOnEveryMachine(String name, int hash) {
    assertThat(samples(clip(name, Kind.FAILED)).hashCode()).isEqualTo(hash);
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
    return clip(program, Kind.NONE);
  }

  private static Clip clip(String program, Kind kind) {
    try {
      return Signatures.of(program, kind).load(new Shaping(false, false));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Short> samples(Clip clip) {
    return IntStream.range(0, clip.frames()).mapToObj(clip::left).toList();
  }
}
