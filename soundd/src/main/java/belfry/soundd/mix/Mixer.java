package belfry.soundd.mix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A function from voices to a block of stereo samples. It remembers its latest frames, so that a
 * new voice can join those that have been written and not yet heard. Runs on the mix thread.
 */
final class Mixer {
  static final int MAX_FRAMES = 100 * Clip.FRAMES_PER_MILLI;

  /** This is more than the daemon admits, to leave room for voices that are fading out. */
  static final int CAPACITY = 256;

  private static final int COMPILING_ROUNDS = 20;

  private final List<Voice> voices = new ArrayList<>(CAPACITY);
  private final short[] scratch = new short[2 * MAX_FRAMES];
  private final Limiter limiter = new Limiter();

  /** The latest frames before the limiter, up to {@code end}, and the gain that each got. */
  private final float[] sum = new float[2 * 2 * MAX_FRAMES];

  private final float[] gains = new float[2 * MAX_FRAMES];
  private int end;

  /** How many voices, at the end of the list, have not been mixed into any frame yet. */
  private int newcomers;

  /**
   * Mixes silence until the JVM compiles the loops, which would otherwise cost the first bells
   * milliseconds.
   */
  static void warmUp() {
    Mixer mixer = new Mixer();
    Clip clip = new Clip(new short[2 * Clip.FRAMES_PER_MILLI], 1);
    short[] out = new short[2 * clip.frames()];
    for (int round = 0; round < COMPILING_ROUNDS; round++) {
      mixer.add(new Voice(new ClipTrack(clip, false), 1, 1, Voice.NEVER, (fate, mixed) -> {}));
      mixer.render(out, clip.frames(), 0);
    }
  }

  boolean isSilent() {
    return voices.isEmpty();
  }

  boolean isFull() {
    return voices.size() == CAPACITY;
  }

  void add(Voice voice) {
    voices.add(voice);
    newcomers++;
  }

  /** Forgets the latest frames, since the next one follows silence. */
  void restart() {
    end = 0;
    limiter.resume(1);
  }

  /** Fills {@code out} with {@code frames} frames; returns how many of them any voice reached. */
  int render(short[] out, int frames, long now) {
    if (end + frames > gains.length) {
      System.arraycopy(sum, 2 * (end - MAX_FRAMES), sum, 0, 2 * MAX_FRAMES);
      System.arraycopy(gains, end - MAX_FRAMES, gains, 0, MAX_FRAMES);
      end = MAX_FRAMES;
    }
    Arrays.fill(sum, 2 * end, 2 * (end + frames), 0);
    end += frames;
    return mix(0, out, frames, now);
  }

  /** How many frames {@link #join} could go back; none if no voice is new. */
  int joinableFrames() {
    return newcomers == 0 ? 0 : Math.min(end, MAX_FRAMES);
  }

  /**
   * Fills {@code out} with the latest frames again, the new voices added; returns how many of the
   * frames those reached.
   */
  int join(short[] out, int frames, long now) {
    limiter.resume(gains[end - frames]);
    return mix(voices.size() - newcomers, out, frames, now);
  }

  void clear() {
    while (!isSilent()) {
      voices.remove(voices.size() - 1).end();
    }
    newcomers = 0;
  }

  private int mix(int firstVoice, short[] out, int frames, long now) {
    int sounded = 0;
    for (int i = voices.size() - 1; i >= firstVoice; i--) {
      int count = voices.get(i).addTo(sum, end - frames, scratch, frames, now);
      sounded = Math.max(sounded, count);
      if (count < frames) {
        voices.remove(i).endAt(now + Clip.nanos(count));
      }
    }
    newcomers = 0;
    limiter.apply(sum, gains, end - frames, out, frames);
    return sounded;
  }
}
