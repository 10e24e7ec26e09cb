package belfry.soundd.output;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.soundd.mix.Clip;
import java.util.Arrays;

/**
 * Estimates how much sound a sound server still has buffered, since asking would cost a round trip.
 * Runs on the mix thread.
 *
 * <p>Each time the server requests more samples, it tells us how many it had left. A request may
 * reach us late, which makes the buffer look fuller than it is, but never early. So we keep the
 * last few observations and use the one by which the server runs dry soonest.
 */
final class BufferEstimate {
  private static final int OBSERVATIONS = 4;

  /**
   * How long a write takes to reach the server. If it takes longer, the sound loses some of its
   * first millisecond, which is only the fade-in.
   */
  private static final long TRANSIT_NANOS = MICROSECONDS.toNanos(250);

  /**
   * A sink takes a whole period at once. Until a request shows how long that is, we assume
   * PipeWire's default.
   */
  private static final long PERIOD_NANOS = MILLISECONDS.toNanos(22);

  /** When the server would run dry, by each observation. */
  private final long[] dryAt = new long[OBSERVATIONS];

  private boolean observed;

  /** Begins a run: the server has nothing buffered, and takes the next frame at once. */
  void restart(long now) {
    Arrays.fill(dryAt, now);
    observed = false;
  }

  void add(int frames) {
    for (int i = 0; i < OBSERVATIONS; i++) {
      dryAt[i] += Clip.nanos(frames);
    }
  }

  /** The server has just said that it holds this much. */
  void observe(int frames, long now) {
    System.arraycopy(dryAt, 0, dryAt, 1, OBSERVATIONS - 1);
    dryAt[0] = now + Clip.nanos(frames);
    observed = true;
  }

  long nanos(long now) {
    long least = Long.MAX_VALUE;
    for (long time : dryAt) {
      least = Math.min(least, time - now);
    }
    return Math.max(0, least);
  }

  /** The frames that the server will still hold when a write made now reaches it. */
  int safeFrames(long now) {
    long safe = nanos(now) - TRANSIT_NANOS - (observed ? 0 : PERIOD_NANOS);
    return (int) (Math.max(0, safe) * Clip.FRAMES_PER_MILLI / MILLISECONDS.toNanos(1));
  }
}
