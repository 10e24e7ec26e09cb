package belfry.soundd.output;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.soundd.mix.Clip;
import java.io.IOException;

/**
 * An output, such as a file, that would take any amount at once. This class holds it to real time.
 * Runs on the mix thread.
 */
abstract class PacedOutput extends PolledOutput {
  private final int bufferFrames;
  private final long started = System.nanoTime();
  private long written;

  PacedOutput(int bufferMillis) {
    bufferFrames = bufferMillis * Clip.FRAMES_PER_MILLI;
  }

  @Override
  public int bufferFrames() {
    return bufferFrames;
  }

  @Override
  public void start() throws IOException {}

  @Override
  public int room() {
    long played = NANOSECONDS.toMillis(System.nanoTime() - started) * Clip.FRAMES_PER_MILLI;
    if (played > written) {
      written = played;
      noteDry();
    }
    return (int) (bufferFrames - (written - played));
  }

  @Override
  public final void write(short[] stereo, int frames) throws IOException {
    written += frames;
    take(stereo, frames);
  }

  abstract void take(short[] stereo, int frames) throws IOException;
}
