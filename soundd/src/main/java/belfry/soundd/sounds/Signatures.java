package belfry.soundd.sounds;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.util.List;
import java.util.Locale;

/**
 * A generated sound that tells which program rang and how it ended. It is the program's tune, and
 * for a bell with a kind that runs on into an ending, since the ear judges a tune by its end.
 */
final class Signatures {
  /** A tune's peak stays below those of failed and attention, so that no tune outdoes them. */
  private static final double TUNE_PEAK = 0.7;

  private static final double ALERT_LEVEL = 0.4;

  /** A tune is played in this share of its time to make room for an ending, within 500 ms. */
  private static final double HURRIED = 0.75;

  /**
   * Held notes sound louder than struck ones. This gain keeps any program's success quieter than
   * any other program's failure.
   */
  private static final float DONE_GAIN = 0.75f;

  private Signatures() {}

  static Sound of(String program, Kind kind) {
    String name = program.toLowerCase(Locale.ROOT);
    String label = "signature of " + name + (kind == Kind.NONE ? "" : ", " + kind.word());
    return new Sound.Generated(label, () -> clip(Tune.of(name), kind));
  }

  /** Each ending lasts 170 ms. Done's is above all of its tune, and failed's is below any tune. */
  private static Clip clip(Tune tune, Kind kind) {
    return switch (kind) {
      case NONE -> atTuneLevel(tune.phrase(1));
      case DONE -> {
        Phrase rise = Phrase.even(Timbre.BELL, 60, 110, tune.hertzAbove(1), tune.hertzAbove(3));
        yield withEnding(tune, atTuneLevel(rise)).from(0, DONE_GAIN);
      }
      case FAILED ->
          withEnding(tune, atAlertLevel(Phrase.even(Timbre.BRASS, 70, 100, 233.08, 164.81)));
      case ATTENTION ->
          withEnding(
              tune, atAlertLevel(Phrase.even(Timbre.WOOD, 55, 60, 1567.98, 1567.98, 1567.98)));
    };
  }

  private static Clip withEnding(Tune tune, Clip ending) {
    return Clip.join(List.of(atTuneLevel(tune.phrase(HURRIED)), ending));
  }

  private static Clip atTuneLevel(Phrase phrase) {
    return phrase.clip(Shaping.EVEN_LEVEL, TUNE_PEAK);
  }

  private static Clip atAlertLevel(Phrase phrase) {
    return phrase.clip(ALERT_LEVEL, Loudness.CEILING);
  }
}
