package belfry.soundd.library;

import belfry.soundd.mix.Clip;

/** What is done to a file's clip once, as it is loaded. */
public record Shaping(boolean trim, boolean normalize) {
  /** The root mean square of a levelled clip's loudest tenth of a second. */
  static final double EVEN_LEVEL = 0.25;

  private static final int WINDOW_FRAMES = 100 * Clip.FRAMES_PER_MILLI;

  /** Anything this many times below a clip's peak is taken for hiss. */
  private static final int SILENCE_RATIO = 50;

  /** More would only make hiss loud. */
  private static final double MAX_GAIN = 40;

  public Clip apply(Clip clip) {
    Clip trimmed = trim ? trimmed(clip) : clip;
    return normalize ? levelled(trimmed, EVEN_LEVEL) : trimmed;
  }

  /** As near to that level as it can come without clipping. */
  static Clip levelled(Clip clip, double level) {
    double energy = 0;
    double most = 0;
    for (int i = 0; i < clip.frames(); i++) {
      energy += power(clip, i) - (i < WINDOW_FRAMES ? 0 : power(clip, i - WINDOW_FRAMES));
      most = energy > most ? energy : most;
    }
    double loudest = Math.sqrt(most / Math.min(WINDOW_FRAMES, clip.frames())) / 32_768;
    return most == 0
        ? clip
        : clip.from(
            0, (float) Math.min(Math.min(MAX_GAIN, level / loudest), 32_000.0 / peak(clip)));
  }

  private static Clip trimmed(Clip clip) {
    int floor = peak(clip) / SILENCE_RATIO;
    int start = 0;
    while (start < clip.frames() && size(clip, start) < floor) {
      start++;
    }
    // A millisecond is left for the fade-in.
    return start <= Clip.FRAMES_PER_MILLI ? clip : clip.from(start - Clip.FRAMES_PER_MILLI, 1);
  }

  private static int peak(Clip clip) {
    int peak = 0;
    for (int i = 0; i < clip.frames(); i++) {
      peak = Math.max(peak, size(clip, i));
    }
    return peak;
  }

  private static int size(Clip clip, int frame) {
    return Math.max(Math.abs(clip.left(frame)), Math.abs(clip.right(frame)));
  }

  private static double power(Clip clip, int frame) {
    return ((double) clip.left(frame) * clip.left(frame)
            + (double) clip.right(frame) * clip.right(frame))
        / 2;
  }
}
