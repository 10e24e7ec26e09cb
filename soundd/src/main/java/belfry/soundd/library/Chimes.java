package belfry.soundd.library;

import belfry.soundd.mix.Clip;

/** Struck sounds, generated. */
final class Chimes {
  static final Sound BUILT_IN = new Sound.Generated("built-in", () -> strike(880));

  private static final int FRAMES = 220 * Clip.FRAMES_PER_MILLI;
  private static final int ATTACK_FRAMES = Clip.FRAMES_PER_MILLI;

  /** Each partial's multiple of the pitch, and its strength. The higher ones die sooner. */
  private static final double[][] PARTIALS = {{1, 0.62}, {2, 0.18}, {3.01, 0.07}};

  private Chimes() {}

  private static Clip strike(double hertz) {
    short[] samples = new short[FRAMES];
    for (int i = 0; i < FRAMES; i++) {
      double seconds = (double) i / Clip.RATE;
      double value = 0;
      for (double[] partial : PARTIALS) {
        value +=
            partial[1]
                * Math.exp(-9 * partial[0] * seconds)
                * Math.sin(2 * Math.PI * hertz * partial[0] * seconds);
      }
      samples[i] =
          Clip.quantize(
              (float) (value * Math.min(1, (double) i / ATTACK_FRAMES) * (FRAMES - i) / FRAMES));
    }
    return new Clip(samples, 1);
  }
}
