package belfry.soundd.mix;

/** A decoded sound: 16-bit at the mix rate, mono or interleaved stereo. Never changed. */
public final class Clip {
  public static final int RATE = 48_000;
  public static final int FRAMES_PER_MILLI = RATE / 1000;

  private final short[] samples;
  private final int channels;

  public Clip(short[] samples, int channels) {
    this.samples = samples;
    this.channels = channels;
  }

  /** A sample from a value between -1 and 1. Anything beyond is held at the limit. */
  public static short quantize(float value) {
    return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(value * 32768)));
  }

  public int frames() {
    return samples.length / channels;
  }

  public int channels() {
    return channels;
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
