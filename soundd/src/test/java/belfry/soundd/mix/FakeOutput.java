package belfry.soundd.mix;

import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;

/** An output that plays only when the test says so. */
final class FakeOutput implements Output {
  static final int BUFFER = 30 * Clip.FRAMES_PER_MILLI;
  volatile boolean broken;
  int audibleFrames;
  boolean resting = true;
  private int held;
  private final Semaphore wakes = new Semaphore(0);

  void playAll() {
    held = 0;
  }

  @Override
  public String name() {
    return "fake";
  }

  @Override
  public int bufferFrames() {
    return BUFFER;
  }

  @Override
  public void start() {
    resting = false;
  }

  @Override
  public int room() {
    return BUFFER - held;
  }

  @Override
  public void write(short[] stereo, int frames) {
    held += frames;
    audibleFrames += (int) IntStream.range(0, frames).filter(i -> stereo[2 * i] != 0).count();
  }

  @Override
  public void rest() {
    resting = true;
  }

  @Override
  public void await(int timeoutMillis) throws IOException {
    if (timeoutMillis == NO_TIMEOUT) {
      wakes.acquireUninterruptibly();
    }
    if (broken) {
      throw new IOException("unplugged");
    }
    playAll();
  }

  @Override
  public void wake() {
    wakes.release();
  }

  @Override
  public boolean ranDry() {
    return false;
  }

  @Override
  public void close() {}
}
