package belfry.soundd.binding;

import belfry.common.posix.MemoryFile;
import com.sun.jna.Native;
import java.io.IOException;

/** A file opened by libsndfile. */
public final class SndFile implements SampleReader {
  public static final int WAV = 0x010000;
  public static final int AIFF = 0x020000;
  public static final int AU = 0x030000;
  public static final int SVX = 0x060000;
  public static final int NIST = 0x070000;
  public static final int VOC = 0x080000;
  public static final int AVR = 0x120000;
  public static final int WAVEX = 0x130000;
  public static final int FLAC = 0x170000;
  public static final int CAF = 0x180000;
  public static final int OGG = 0x200000;
  public static final int RF64 = 0x220000;

  /** What {@link #declaredFrames} gives for a file of unknown length. */
  public static final long UNKNOWN_LENGTH = Long.MAX_VALUE;

  private static final int CONTAINER_MASK = 0x0fff0000;
  private static final int READ = 0x10;

  static {
    Native.register(SndFile.class, "libsndfile.so.1");
  }

  /** SF_INFO: frames (two ints), rate, channels, format, sections, seekable, padding. */
  private final int[] info = new int[8];

  private final long file;

  public SndFile(MemoryFile source) throws IOException {
    // libsndfile keeps the reason for a failed open in a global, so two decoders must not open at
    // once.
    synchronized (SndFile.class) {
      // It gets a descriptor of its own, since it closes that on failure even if it is told not to.
      file = sf_open_fd(source.reopen(), READ, info, 1);
      if (file == 0) {
        throw new IOException(sf_strerror(0));
      }
    }
  }

  @Override
  public double rate() {
    return info[2];
  }

  @Override
  public int channels() {
    return info[3];
  }

  @Override
  public long declaredFrames() {
    return (long) info[1] << 32 | Integer.toUnsignedLong(info[0]);
  }

  public int container() {
    return info[4] & CONTAINER_MASK;
  }

  @Override
  public int read(float[] samples, int frames) {
    return (int) Math.max(0, sf_readf_float(file, samples, frames));
  }

  @Override
  public void close() {
    sf_close(file);
  }

  private static native long sf_open_fd(int descriptor, int mode, int[] info, int closeDescriptor);

  private static native String sf_strerror(long file);

  private static native long sf_readf_float(long file, float[] samples, long frames);

  private static native int sf_close(long file);
}
