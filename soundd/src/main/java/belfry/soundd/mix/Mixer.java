package belfry.soundd.mix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A function from voices to a block of stereo samples. Runs on the mix thread. */
final class Mixer {
  static final int MAX_FRAMES = 100 * Clip.FRAMES_PER_MILLI;

  /** Above what the daemon admits, to leave room for voices that are fading out. */
  static final int CAPACITY = 256;

  private final List<Voice> voices = new ArrayList<>(CAPACITY);
  private final float[] sum = new float[2 * MAX_FRAMES];
  private final short[] scratch = new short[2 * MAX_FRAMES];
  private final Limiter limiter = new Limiter();

  boolean isSilent() {
    return voices.isEmpty();
  }

  boolean isFull() {
    return voices.size() == CAPACITY;
  }

  void add(Voice voice) {
    if (isSilent()) {
      limiter.reset();
    }
    voices.add(voice);
  }

  /** Fills {@code out} with {@code frames} frames; returns how many of them any voice reached. */
  int render(short[] out, int frames, long now) {
    Arrays.fill(sum, 0, 2 * frames, 0);
    int sounded = 0;
    for (int i = voices.size() - 1; i >= 0; i--) {
      int count = voices.get(i).addTo(sum, scratch, frames, now);
      sounded = Math.max(sounded, count);
      if (count < frames) {
        voices.remove(i).endAt(now);
      }
    }
    limiter.apply(sum, out, frames);
    return sounded;
  }

  void clear() {
    while (!isSilent()) {
      voices.remove(voices.size() - 1).end();
    }
  }
}
