package belfry.soundd.binding;

import com.sun.jna.Native;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A libsoxr resampler of interleaved floats. */
public final class Soxr implements AutoCloseable {
  static {
    Native.register(Soxr.class, "libsoxr.so.0");
  }

  private final long resampler;

  public Soxr(double fromRate, double toRate, int channels) throws IOException {
    resampler = soxr_create(fromRate, toRate, channels, 0, 0, 0, 0);
    if (resampler == 0) {
      throw new IOException("cannot resample from " + fromRate + " Hz");
    }
  }

  /** Takes all of {@code in}, or null at the end; returns the frames that it put in {@code out}. */
  public int process(float @Nullable [] in, int inFrames, float[] out, int outFrames) {
    long[] made = new long[1];
    soxr_process(resampler, in, inFrames, 0, out, outFrames, made);
    return (int) made[0];
  }

  @Override
  public void close() {
    soxr_delete(resampler);
  }

  private static native long soxr_create(
      double fromRate,
      double toRate,
      int channels,
      long error,
      long io,
      long quality,
      long runtime);

  private static native long soxr_process(
      long resampler,
      float @Nullable [] in,
      long inFrames,
      long taken,
      float[] out,
      long outFrames,
      long[] made);

  private static native void soxr_delete(long resampler);
}
