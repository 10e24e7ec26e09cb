package belfry.soundd.library;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Struck sounds, generated: the built-in ones, and a signature for each program. */
final class Chimes {
  static final Sound BUILT_IN =
      new Sound.Generated("built-in", () -> Shaping.levelled(phrase(Kind.NONE), 0.35));

  private static final int NOTE_FRAMES = 220 * Clip.FRAMES_PER_MILLI;
  private static final int ATTACK_FRAMES = Clip.FRAMES_PER_MILLI;

  /** Pentatonic, so that any notes go well together: semitones above C5, where the ear is even. */
  private static final int[] SCALE = {0, 2, 4, 7, 9, 12, 14, 16, 19};

  private static final int[] STEP_MILLIS = {45, 70, 100};

  /**
   * For each timbre, each partial's multiple of the pitch and its strength. Higher ones die sooner.
   */
  private static final double[][][] TIMBRES = {
    {{1, 1}, {2, 0.3}, {3.01, 0.1}},
    {{1, 1}, {4, 0.35}},
    {{1, 1}, {2.76, 0.3}},
    {{1, 1}, {3, 0.3}, {5, 0.12}}
  };

  private Chimes() {}

  /** Rising for done; low, slow and falling for failed; three quick high knocks for attention. */
  static Sound of(Kind kind) {
    return new Sound.Generated(
        "built-in " + kind.word(), () -> Shaping.levelled(phrase(kind), 0.35));
  }

  /**
   * Two or three notes that depend on the program's name alone, a closing pair for its directory,
   * and then the kind's own phrase.
   */
  static Sound signature(String program, String dir, Kind kind) {
    String name = program.toLowerCase(Locale.ROOT);
    String label = "signature of " + name + (kind == Kind.NONE ? "" : ", " + kind.word());
    return new Sound.Generated(
        label,
        label + "\0" + dir,
        () -> {
          List<Clip> parts = new ArrayList<>(List.of(tune(name)));
          if (!dir.isEmpty()) {
            parts.add(ending(dir));
          }
          if (kind != Kind.NONE) {
            parts.add(Shaping.levelled(phrase(kind), Shaping.EVEN_LEVEL));
          }
          return Clip.join(parts);
        });
  }

  private static Clip ending(String dir) {
    Random choice = new Random(seed(dir));
    List<Double> notes = choice.ints(2, 0, SCALE.length).mapToObj(Chimes::hertz).toList();
    return Shaping.levelled(
        strike(notes, STEP_MILLIS[0], choice.nextInt(TIMBRES.length)), Shaping.EVEN_LEVEL);
  }

  private static double hertz(int degree) {
    return 523.25 * Math.pow(2, SCALE[degree] / 12.0);
  }

  private static Clip phrase(Kind kind) {
    return switch (kind) {
      case DONE -> strike(List.of(659.25, 987.77), 90, 0);
      case FAILED -> strike(List.of(311.13, 233.08, 196.0), 160, 3);
      case ATTENTION -> strike(List.of(1567.98, 1567.98, 1567.98), 110, 1);
      case NONE -> strike(List.of(880.0), 0, 0);
    };
  }

  /** Random's algorithm is fixed by its specification, so a name has the same tune everywhere. */
  private static Clip tune(String name) {
    Random choice = new Random(seed(name));
    List<Double> notes = new ArrayList<>();
    int degree = choice.nextInt(SCALE.length);
    for (int left = choice.nextInt(4) == 0 ? 2 : 3; left > 0; left--) {
      notes.add(hertz(degree));
      degree = (degree + 1 + choice.nextInt(SCALE.length - 1)) % SCALE.length;
    }
    return Shaping.levelled(
        strike(
            notes, STEP_MILLIS[choice.nextInt(STEP_MILLIS.length)], choice.nextInt(TIMBRES.length)),
        Shaping.EVEN_LEVEL);
  }

  /** Spreads names that differ in one letter far apart. */
  static long seed(String name) {
    return (name.hashCode() * 0x9e3779b97f4a7c15L) >>> 16;
  }

  private static Clip strike(List<Double> notes, int stepMillis, int timbre) {
    int step = stepMillis * Clip.FRAMES_PER_MILLI;
    short[] samples = new short[NOTE_FRAMES + step * (notes.size() - 1)];
    double[] sum = new double[samples.length];
    for (int note = 0; note < notes.size(); note++) {
      for (double[] partial : TIMBRES[timbre]) {
        addPartial(sum, note * step, notes.get(note) * partial[0], partial[1], 9 * partial[0]);
      }
    }
    for (int i = 0; i < samples.length; i++) {
      samples[i] = Clip.quantize((float) sum[i] / 4);
    }
    return new Clip(samples, 1);
  }

  /** A decaying sine by recurrence, since a bell may be waiting for it. */
  private static void addPartial(
      double[] sum, int start, double hertz, double strength, double decayPerSecond) {
    double angle = 2 * Math.PI * hertz / Clip.RATE;
    double decay = Math.exp(-decayPerSecond / Clip.RATE);
    double feedback = 2 * decay * Math.cos(angle);
    double before = 0;
    double value = strength * Math.sin(angle);
    for (int i = 1; i < NOTE_FRAMES; i++) {
      sum[start + i] +=
          value
              * (i < ATTACK_FRAMES ? (double) i / ATTACK_FRAMES : 1)
              * (NOTE_FRAMES - i)
              / NOTE_FRAMES;
      double next = feedback * value - decay * decay * before;
      before = value;
      value = next;
    }
  }
}
