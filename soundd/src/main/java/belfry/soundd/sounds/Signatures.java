package belfry.soundd.sounds;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A generated sound that tells how a program ended, which program it was, and in which project. The
 * parts come in that order, so that the news does not wait for the name.
 */
final class Signatures {
  private static final Clip PAUSE = new Clip(new short[30 * Clip.FRAMES_PER_MILLI], 1);

  /** A tune's peak stays below those of failed and attention, so that no tune outdoes them. */
  private static final double TUNE_PEAK = 0.7;

  private static final double PROJECT_LEVEL = 0.18;

  /**
   * Held notes sound louder than struck ones. This gain keeps any program's success quieter than
   * any other program's failure.
   */
  private static final float DONE_GAIN = 0.75f;

  private Signatures() {}

  /** With no kind, or an empty project, that part is left out. */
  static Sound of(String program, String project, Kind kind) {
    String name = program.toLowerCase(Locale.ROOT);
    String label = "signature of " + name + (kind == Kind.NONE ? "" : ", " + kind.word());
    return new Sound.Generated(label, label + "\0" + project, () -> clip(name, project, kind));
  }

  private static Clip clip(String program, String project, Kind kind) {
    List<Clip> parts = new ArrayList<>();
    if (kind != Kind.NONE) {
      parts.addAll(List.of(opening(kind), PAUSE));
    }
    parts.add(Tune.of(program).phrase().clip(Shaping.EVEN_LEVEL, TUNE_PEAK));
    if (!project.isEmpty()) {
      parts.addAll(
          List.of(PAUSE, Tune.of(project).inRhythm(60, 110).clip(PROJECT_LEVEL, TUNE_PEAK)));
    }
    Clip whole = Clip.join(parts);
    return kind == Kind.DONE ? whole.from(0, DONE_GAIN) : whole;
  }

  /**
   * A version of the kind's built-in sound that lasts 150 ms. No program's tune is as low as the
   * opening for failed, or has its timbre.
   */
  private static Clip opening(Kind kind) {
    return switch (kind) {
      case FAILED -> Phrase.even(Timbre.BRASS, 70, 80, 233.08, 164.81).clip(0.4, Loudness.CEILING);
      case ATTENTION ->
          Phrase.even(Timbre.WOOD, 50, 50, 1567.98, 1567.98, 1567.98).clip(0.4, Loudness.CEILING);
      case DONE, NONE ->
          Phrase.even(Timbre.BELL, 55, 95, 659.25, 987.77).clip(Shaping.EVEN_LEVEL, TUNE_PEAK);
    };
  }
}
