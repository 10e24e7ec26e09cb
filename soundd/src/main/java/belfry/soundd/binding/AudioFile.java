package belfry.soundd.binding;

import belfry.common.posix.MemoryFile;
import com.sun.jna.Native;
import java.io.IOException;

/** A file opened by libaudiofile. */
public final class AudioFile implements SampleReader {
  private static final int TRACK = 1001;
  private static final int TWOS_COMPLEMENT = 401;

  static {
    Native.register(AudioFile.class, "libaudiofile.so.1");
    afSetErrorHandler(0);
  }

  private final long file;

  public AudioFile(MemoryFile source) throws IOException {
    file = afOpenFile(source.path().toString(), "r", 0);
    if (file == 0) {
      throw new IOException("not a sound file");
    }
    afSetVirtualSampleFormat(file, TRACK, TWOS_COMPLEMENT, Short.SIZE);
  }

  @Override
  public double rate() {
    return afGetRate(file, TRACK);
  }

  @Override
  public int channels() {
    return afGetChannels(file, TRACK);
  }

  @Override
  public long declaredFrames() {
    return afGetFrameCount(file, TRACK);
  }

  @Override
  public int read(float[] samples, int frames) {
    int channels = channels();
    short[] whole = new short[frames * channels];
    int count = Math.max(0, afReadFrames(file, TRACK, whole, frames));
    for (int i = 0; i < count * channels; i++) {
      samples[i] = whole[i] / 32768f;
    }
    return count;
  }

  @Override
  public void close() {
    afCloseFile(file);
  }

  private static native long afSetErrorHandler(long handler);

  private static native long afOpenFile(String path, String mode, long setup);

  private static native int afSetVirtualSampleFormat(long file, int track, int format, int width);

  private static native double afGetRate(long file, int track);

  private static native int afGetChannels(long file, int track);

  private static native long afGetFrameCount(long file, int track);

  private static native int afReadFrames(long file, int track, short[] samples, int frames);

  private static native int afCloseFile(long file);
}
