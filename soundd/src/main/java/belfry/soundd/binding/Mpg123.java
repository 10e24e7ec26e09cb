package belfry.soundd.binding;

import belfry.common.posix.MemoryFile;
import com.sun.jna.Native;
import java.io.IOException;

/** An MP3 file opened by libmpg123, which reads it to its end where libsndfile stops at a guess. */
public final class Mpg123 implements SampleReader {
  private static final int ADD_FLAGS = 2;
  private static final int RESYNC_LIMIT = 14;
  private static final int QUIET_FLOAT = 0x20 | 0x400;
  private static final int NEW_FORMAT = -11;

  static {
    Native.register(Mpg123.class, "libmpg123.so.0");
    mpg123_init();
  }

  private final long decoder = mpg123_new(0, 0);
  private final long[] rate = new long[1];
  private final int[] channels = new int[1];
  private boolean formatChanged;

  public Mpg123(MemoryFile source) throws IOException {
    mpg123_param(decoder, ADD_FLAGS, QUIET_FLOAT, 0);
    mpg123_param(decoder, RESYNC_LIMIT, -1, 0);
    if (mpg123_open(decoder, source.path().toString()) != 0
        || mpg123_getformat(decoder, rate, channels, new int[1]) != 0) {
      close();
      throw new IOException("it holds no MP3 frame");
    }
  }

  /**
   * Goes on to the next stretch of a file whose format changes, as in files that were joined.
   * Returns whether there is one.
   */
  public boolean nextFormat() {
    boolean more = formatChanged && mpg123_getformat(decoder, rate, channels, new int[1]) == 0;
    formatChanged = false;
    return more;
  }

  @Override
  public double rate() {
    return (double) rate[0];
  }

  @Override
  public int channels() {
    return channels[0];
  }

  @Override
  public long declaredFrames() {
    return 0;
  }

  @Override
  public int read(float[] samples, int frames) {
    long[] done = new long[1];
    int frameBytes = Float.BYTES * channels();
    formatChanged =
        formatChanged
            || mpg123_read(decoder, samples, (long) frames * frameBytes, done) == NEW_FORMAT;
    return (int) (done[0] / frameBytes);
  }

  @Override
  public void close() {
    mpg123_delete(decoder);
  }

  private static native int mpg123_init();

  private static native long mpg123_new(long name, long error);

  private static native int mpg123_param(long decoder, int type, long value, double fraction);

  private static native int mpg123_open(long decoder, String path);

  private static native int mpg123_getformat(
      long decoder, long[] rate, int[] channels, int[] encoding);

  private static native int mpg123_read(long decoder, float[] samples, long bytes, long[] done);

  private static native void mpg123_delete(long decoder);
}
