package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;

/** What is done to a file's clip once, as it is loaded. */
public record Shaping(boolean trim, boolean normalize) {
  /** The root mean square of a levelled clip's loudest tenth of a second. */
  static final double EVEN_LEVEL = 0.25;

  /** Anything this many times below a clip's peak is taken for hiss. */
  private static final int SILENCE_RATIO = 50;

  /** A higher gain would only make hiss loud. */
  private static final double MAX_GAIN = 40;

  public Clip apply(Clip clip) {
    Clip trimmed = trim ? trimmed(clip) : clip;
    return normalize ? levelled(trimmed) : trimmed;
  }

  /** Brings the clip as near to the even level as it can come without clipping. */
  private static Clip levelled(Clip clip) {
    Loudness now = Loudness.of(clip);
    if (now.peak() == 0) {
      return clip;
    }
    // A clip shorter than the window is measured over its own length.
    double filled = Math.min(1, (double) clip.frames() / Loudness.WINDOW_FRAMES);
    double wanted = EVEN_LEVEL * Math.sqrt(filled) / now.loudest();
    return clip.from(
        0, (float) Math.min(Math.min(MAX_GAIN, wanted), Loudness.CEILING / now.peak()));
  }

  private static Clip trimmed(Clip clip) {
    int floor = peak(clip) / SILENCE_RATIO;
    int start = 0;
    while (start < clip.frames() && Loudness.size(clip, start) < floor) {
      start++;
    }
    // A millisecond is left for the fade-in.
    return start <= Clip.FRAMES_PER_MILLI ? clip : clip.from(start - Clip.FRAMES_PER_MILLI, 1);
  }

  private static int peak(Clip clip) {
    int peak = 0;
    for (int i = 0; i < clip.frames(); i++) {
      peak = Math.max(peak, Loudness.size(clip, i));
    }
    return peak;
  }
}
