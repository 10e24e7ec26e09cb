package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;

/**
 * How loud a clip is, by three measures. Full scale is 1.
 *
 * @param loudest the root mean square of its loudest tenth of a second
 * @param whole the root mean square from its first sound to its last
 */
record Loudness(double peak, double loudest, double whole) {
  /** The highest peak that a gain may give. */
  static final double CEILING = 32_000.0 / 32_768;

  static final int WINDOW_FRAMES = 100 * Clip.FRAMES_PER_MILLI;

  /** Samples that are 60 dB below a clip's peak count as the silence around it. */
  private static final int SILENCE_RATIO = 1000;

  static Loudness of(Clip clip) {
    int peak = 0;
    double all = 0;
    double window = 0;
    double most = 0;
    for (int i = 0; i < clip.frames(); i++) {
      double power = power(clip, i);
      all += power;
      window += power - (i < WINDOW_FRAMES ? 0 : power(clip, i - WINDOW_FRAMES));
      most = window > most ? window : most;
      peak = Math.max(peak, size(clip, i));
    }
    int first = 0;
    int end = clip.frames();
    while (first < end && size(clip, first) <= peak / SILENCE_RATIO) {
      first++;
    }
    while (first < end && size(clip, end - 1) <= peak / SILENCE_RATIO) {
      end--;
    }
    return new Loudness(
        peak / 32_768.0,
        Math.sqrt(most / WINDOW_FRAMES) / 32_768,
        Math.sqrt(all / Math.max(1, end - first)) / 32_768);
  }

  /**
   * The least gain that makes it as loud as {@code other} by both root mean squares. The peak is
   * left out, since the ear hardly notices it.
   */
  double gainToReach(Loudness other) {
    return Math.max(other.loudest / loudest, other.whole / whole);
  }

  static int size(Clip clip, int frame) {
    return Math.max(Math.abs(clip.left(frame)), Math.abs(clip.right(frame)));
  }

  private static double power(Clip clip, int frame) {
    double left = clip.left(frame);
    double right = clip.right(frame);
    return (left * left + right * right) / 2;
  }
}
