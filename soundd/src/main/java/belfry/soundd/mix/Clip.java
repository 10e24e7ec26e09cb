package belfry.soundd.mix;

import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * A decoded sound, mono or interleaved stereo. It never changes.
 *
 * <p>There is one sample format inside the daemon: 16 bits at 48 kHz. A file is decoded and
 * resampled once, so the mix thread converts nothing.
 */
public final class Clip {
  public static final int RATE = 48_000;
  public static final int FRAMES_PER_MILLI = RATE / 1000;

  private final short[] samples;
  private final int channels;

  public Clip(short[] samples, int channels) {
    this.samples = samples;
    this.channels = channels;
  }

  /** How long that many frames take to play. */
  public static long nanos(int frames) {
    return frames * 1_000_000L / FRAMES_PER_MILLI;
  }

  /** A sample from a value between -1 and 1. Anything beyond is held at the limit. */
  public static short quantize(float value) {
    return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(value * 32768)));
  }

  /** Joins the clips end to end. The result is stereo if any of them is. */
  public static Clip join(List<Clip> clips) {
    if (clips.size() == 1) {
      return clips.get(0);
    }
    int channels = clips.stream().mapToInt(clip -> clip.channels).max().orElse(1);
    ShortBuffer all = ShortBuffer.allocate(channels * clips.stream().mapToInt(Clip::frames).sum());
    for (Clip clip : clips) {
      for (int i = 0; i < clip.frames(); i++) {
        all.put(clip.left(i));
        if (channels == 2) {
          all.put(clip.right(i));
        }
      }
    }
    return new Clip(all.array(), channels);
  }

  /** A copy from that frame on, at that gain. */
  public Clip from(int frame, float gain) {
    short[] copy = Arrays.copyOfRange(samples, frame * channels, samples.length);
    for (int i = 0; i < copy.length; i++) {
      copy[i] = quantize(copy[i] * gain / 32768);
    }
    return new Clip(copy, channels);
  }

  public int frames() {
    return samples.length / channels;
  }

  public long bytes() {
    return 2L * samples.length;
  }

  public short left(int frame) {
    return samples[frame * channels];
  }

  public short right(int frame) {
    return samples[frame * channels + channels - 1];
  }
}
