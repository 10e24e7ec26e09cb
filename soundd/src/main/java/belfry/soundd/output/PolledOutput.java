package belfry.soundd.output;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.soundd.mix.Output;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.LockSupport;

/**
 * An output that cannot signal when it has room, and so is polled while it plays. Runs on the mix
 * thread.
 */
abstract class PolledOutput implements Output {
  /** The size of a frame as {@link #encode} writes it. */
  static final int FRAME_BYTES = 4;

  private static final long POLL_NANOS = MILLISECONDS.toNanos(5);

  private final Thread mixThread = Thread.currentThread();
  private boolean dry;

  @Override
  public void await(int timeoutMillis) throws IOException {
    if (timeoutMillis == NO_TIMEOUT) {
      LockSupport.park();
    } else if (timeoutMillis > 0) {
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  @Override
  public void wake() {
    LockSupport.unpark(mixThread);
  }

  @Override
  public final boolean ranDry() {
    boolean was = dry;
    dry = false;
    return was;
  }

  final void noteDry() {
    dry = true;
  }

  /** Puts frames in a buffer, in its byte order, ready to be read out. */
  static ByteBuffer encode(short[] stereo, int frames, ByteBuffer bytes) {
    bytes.clear();
    for (int i = 0; i < 2 * frames; i++) {
      bytes.putShort(stereo[i]);
    }
    return bytes.flip();
  }
}
