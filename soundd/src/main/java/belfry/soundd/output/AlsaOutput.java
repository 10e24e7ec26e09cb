package belfry.soundd.output;

import static java.util.Objects.requireNonNull;

import belfry.soundd.binding.AlsaPcm;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An ALSA device, held only while something sounds so that it can sleep. Runs on the mix thread.
 */
class AlsaOutput extends PolledOutput {
  private static final int LATENCY_MICROS = 40_000;

  private final String device;
  private @Nullable AlsaPcm pcm;
  private int bufferFrames;

  AlsaOutput(String device) throws IOException {
    this.device = device;
    open();
    release();
  }

  @Override
  public String name() {
    return "alsa:" + device;
  }

  @Override
  public int bufferFrames() {
    return bufferFrames;
  }

  @Override
  public void start() throws IOException {
    open();
  }

  private void open() throws IOException {
    if (pcm == null) {
      pcm = new AlsaPcm(device, Clip.RATE, LATENCY_MICROS);
      bufferFrames = pcm.bufferFrames();
    }
  }

  @Override
  public int room() throws IOException {
    AlsaPcm open = requireNonNull(pcm);
    int available = open.available();
    if (available == AlsaPcm.RECOVERED) {
      noteDry();
      return bufferFrames;
    }
    return available;
  }

  @Override
  public void write(short[] stereo, int frames) throws IOException {
    if (requireNonNull(pcm).write(stereo, frames) == AlsaPcm.RECOVERED) {
      noteDry();
    }
  }

  @Override
  public void rest() {
    release();
  }

  private void release() {
    if (pcm != null) {
      pcm.close();
      pcm = null;
    }
  }

  @Override
  public void close() {
    rest();
  }
}
