package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;
import java.util.Arrays;

/** A few notes of one timbre, which are added one by one and then become a clip. */
final class Phrase {
  /** Room for the partials of notes that overlap, before the clip is brought to its level. */
  private static final int HEADROOM = 4;

  private final Timbre timbre;
  private double[] sum = new double[0];

  Phrase(Timbre timbre) {
    this.timbre = timbre;
  }

  /** Notes of one length, at an even pace. */
  static Phrase even(Timbre timbre, int stepMillis, int noteMillis, double... hertz) {
    Phrase phrase = new Phrase(timbre);
    for (int i = 0; i < hertz.length; i++) {
      phrase.add(i * stepMillis, noteMillis, hertz[i]);
    }
    return phrase;
  }

  void add(int startMillis, int millis, double hertz) {
    int start = startMillis * Clip.FRAMES_PER_MILLI;
    int frames = millis * Clip.FRAMES_PER_MILLI;
    sum = Arrays.copyOf(sum, Math.max(sum.length, start + frames));
    timbre.addNote(sum, start, frames, hertz);
  }

  /** Makes the clip, as near to that level as it can come with no sample above {@code peak}. */
  Clip clip(double level, double peak) {
    short[] samples = new short[sum.length];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = Clip.quantize((float) sum[i] / HEADROOM);
    }
    Clip clip = new Clip(samples, 1);
    Loudness now = Loudness.of(clip);
    return clip.from(0, (float) Math.min(level / now.loudest(), peak / now.peak()));
  }
}
