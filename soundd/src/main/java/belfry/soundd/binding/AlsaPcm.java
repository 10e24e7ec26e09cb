package belfry.soundd.binding;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import java.io.IOException;

/** An ALSA playback device, 16-bit stereo and non-blocking. */
public final class AlsaPcm implements AutoCloseable {
  /** The device had run dry, and has been made ready again. */
  public static final int RECOVERED = -1;

  private static final int PLAYBACK = 0;
  private static final int NON_BLOCKING = 1;
  private static final int S16_LE = 2;
  private static final int RW_INTERLEAVED = 3;
  private static final int TRY_AGAIN = -11;

  /**
   * An error handler that keeps ALSA from printing a page at each failure. It must never be
   * collected, since ALSA keeps its address.
   */
  private static final Complaints IGNORED = () -> {};

  interface Complaints extends Callback {
    void invoke();
  }

  static {
    Native.register(AlsaPcm.class, "libasound.so.2");
    snd_lib_error_set_handler(IGNORED);
  }

  private final long pcm;

  public AlsaPcm(String device, int rate, int latencyMicros) throws IOException {
    long[] opened = new long[1];
    check(snd_pcm_open(opened, device, PLAYBACK, NON_BLOCKING));
    pcm = opened[0];
    int status = snd_pcm_set_params(pcm, S16_LE, RW_INTERLEAVED, 2, rate, 1, latencyMicros);
    if (status < 0) {
      close();
    }
    check(status);
  }

  /** ALSA keeps what it has read of its files. After this, the next opening reads them again. */
  public static void forgetConfiguration() {
    snd_config_update_free_global();
  }

  public int bufferFrames() throws IOException {
    long[] buffer = new long[1];
    check(snd_pcm_get_params(pcm, buffer, new long[1]));
    return (int) buffer[0];
  }

  /** Returns the room in frames, or {@link #RECOVERED}. */
  public int available() throws IOException {
    return recover(snd_pcm_avail(pcm));
  }

  /** Returns how many frames were written, or {@link #RECOVERED}. */
  public int write(short[] stereo, int frames) throws IOException {
    return recover(snd_pcm_writei(pcm, stereo, frames));
  }

  @Override
  public void close() {
    snd_pcm_close(pcm);
  }

  private int recover(long result) throws IOException {
    if (result >= 0 || result == TRY_AGAIN) {
      return (int) Math.max(0, result);
    }
    check(snd_pcm_recover(pcm, (int) result, 1));
    return RECOVERED;
  }

  private static void check(int status) throws IOException {
    if (status < 0) {
      throw new IOException(snd_strerror(status));
    }
  }

  private static native int snd_lib_error_set_handler(Complaints handler);

  private static native int snd_config_update_free_global();

  private static native String snd_strerror(int error);

  private static native int snd_pcm_open(long[] pcm, String name, int stream, int mode);

  private static native int snd_pcm_set_params(
      long pcm, int format, int access, int channels, int rate, int resample, int latencyMicros);

  private static native int snd_pcm_get_params(long pcm, long[] bufferFrames, long[] periodFrames);

  private static native long snd_pcm_avail(long pcm);

  private static native long snd_pcm_writei(long pcm, short[] data, long frames);

  private static native int snd_pcm_recover(long pcm, int error, int silent);

  private static native int snd_pcm_close(long pcm);
}
