package belfry.soundd.mix;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Stereo samples that one thread supplies while the mix thread plays them. The mix thread must take
 * no lock, so they share a ring buffer and volatile positions.
 */
public final class StreamTrack implements Track {
  /** The most that a supplier can be ahead. */
  public static final int CAPACITY_FRAMES = 200 * Clip.FRAMES_PER_MILLI;

  /**
   * This much is gathered before the first sample plays, since the output takes up to half of it at
   * a time.
   */
  private static final int HEAD_START_FRAMES = 100 * Clip.FRAMES_PER_MILLI;

  /** A stream that has been dry this long ends, so that the output can rest. */
  private static final int MAX_DRY_FRAMES = 500 * Clip.FRAMES_PER_MILLI;

  private final short[] ring = new short[2 * CAPACITY_FRAMES];
  private final AtomicLong supplied = new AtomicLong();
  private final AtomicLong played = new AtomicLong();
  private volatile boolean finished;
  private int dryFrames;

  /** Takes as many frames as fit, from frame {@code from} up to {@code to}; returns how many. */
  public int supply(short[] samples, int channels, int from, int to) {
    long end = supplied.get();
    int count = (int) Math.min(to - from, CAPACITY_FRAMES - (end - played.get()));
    for (int i = 0; i < count; i++) {
      int slot = 2 * (int) ((end + i) % CAPACITY_FRAMES);
      ring[slot] = samples[(from + i) * channels];
      ring[slot + 1] = samples[(from + i + 1) * channels - 1];
    }
    supplied.set(end + count);
    return count;
  }

  public void finish() {
    finished = true;
  }

  @Override
  public int read(short[] stereo, int frames) {
    boolean last = finished;
    long start = played.get();
    long waiting = supplied.get() - start;
    boolean gathering =
        start == 0
            && !last
            && waiting < HEAD_START_FRAMES
            && dryFrames < HEAD_START_FRAMES + Mixer.MAX_FRAMES;
    int count = gathering ? 0 : (int) Math.min(frames, waiting);
    for (int i = 0; i < count; i++) {
      System.arraycopy(ring, 2 * (int) ((start + i) % CAPACITY_FRAMES), stereo, 2 * i, 2);
    }
    played.set(start + count);
    dryFrames = count > 0 ? 0 : dryFrames + frames;
    if (last || dryFrames > MAX_DRY_FRAMES) {
      return count;
    }
    Arrays.fill(stereo, 2 * count, 2 * frames, (short) 0);
    return frames;
  }
}
