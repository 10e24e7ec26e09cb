package belfry.soundd.output;

import static java.util.Objects.requireNonNull;

import belfry.common.paths.UserPaths;
import belfry.soundd.binding.AlsaPcm;
import belfry.soundd.mix.Clip;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An ALSA device, held only while something sounds so that it can sleep. Runs on the mix thread.
 */
class AlsaOutput extends PolledOutput {
  private static final int LATENCY_MICROS = 40_000;

  /**
   * The files in which people and packages configure ALSA. ALSA does not notice by itself when they
   * change.
   */
  private static final List<File> CONFIGURATION =
      Stream.of(
              Path.of("/etc/asound.conf"),
              Path.of("/etc/alsa/conf.d"),
              UserPaths.home().resolve(".asoundrc"),
              UserPaths.allConfig().resolve("alsa/asoundrc"))
          .map(Path::toFile)
          .toList();

  private final String device;

  /** The modification times of those files when ALSA last read them. */
  private List<Long> configured = List.of();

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
      List<Long> times = CONFIGURATION.stream().map(File::lastModified).toList();
      if (!times.equals(configured)) {
        AlsaPcm.forgetConfiguration();
        configured = times;
      }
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
