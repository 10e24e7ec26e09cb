package belfry.soundd.web;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.soundd.mix.Clip;
import belfry.soundd.mix.Output;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;

/**
 * The listening pages, as an output. {@link belfry.soundd.mix.Playback} changes to it while one
 * listens, and a bell counts as played once a page has confirmed its piece. Runs on the mix thread.
 *
 * <p>A page plays a run's first piece as soon as it has it. That piece is long, and the later ones
 * stay as far ahead, so a link's jitter leaves no gap. The price is that a bell which overlaps
 * another waits behind what was sent.
 */
final class PageOutput implements Output {

  /** Only this much is mixed at a time, so that the mixing stops soon after the sound. */
  private static final int BLOCK_FRAMES = 10 * Clip.FRAMES_PER_MILLI;

  private final Thread mixThread = Thread.currentThread();
  private final Clock clock;
  private final SoundPieces pieces;
  private final LongSupplier confirmedStamp;

  /** When the run's first frame sounds, if the link takes no time. */
  private long runNanos;

  PageOutput(Clock clock, ObjLongConsumer<byte[]> pages, LongSupplier confirmedStamp) {
    this.clock = clock;
    this.confirmedStamp = confirmedStamp;
    pieces = new SoundPieces(clock, pages);
    runNanos = clock.nanos();
  }

  @Override
  public String name() {
    return "the web page";
  }

  /** This is as small as the feeder allows, since resting loses nothing that was written. */
  @Override
  public int bufferFrames() {
    return BLOCK_FRAMES;
  }

  @Override
  public long aheadNanos() {
    return Math.max(0, timeOf(pieces.sentFrames() + pieces.unsentFrames()) - clock.nanos());
  }

  /** A stamp is rounded down to a microsecond, so it confirms up to the end of that microsecond. */
  @Override
  public long confirmedNanos() {
    return MICROSECONDS.toNanos(confirmedStamp.getAsLong() + 1);
  }

  /**
   * Begins the run right after the last audible frame, as the page will. It does not wait for the
   * silence that followed.
   */
  @Override
  public void start() {
    flush();
    runNanos = Math.max(clock.nanos(), timeOf(pieces.audibleFrames()));
    pieces.restart();
  }

  @Override
  public int room() {
    return aheadNanos() > Clip.nanos(SoundPieces.AHEAD_FRAMES - BLOCK_FRAMES) ? 0 : BLOCK_FRAMES;
  }

  @Override
  public void write(short[] stereo, int frames) {
    pieces.add(stereo, frames);
  }

  @Override
  public void rest() {
    flush();
  }

  @Override
  public void await(int timeoutMillis) {
    if (timeoutMillis == NO_TIMEOUT) {
      LockSupport.park();
    } else if (room() == 0) {
      flush();
      LockSupport.parkNanos(Clip.nanos(SoundPieces.PIECE_FRAMES));
    }
  }

  @Override
  public void wake() {
    LockSupport.unpark(mixThread);
  }

  /** Only the page can know whether it ran dry, and it tells the user itself. */
  @Override
  public boolean ranDry() {
    return false;
  }

  @Override
  public void close() {}

  private void flush() {
    pieces.send(pieces.unsentFrames());
  }

  private long timeOf(long frame) {
    return runNanos + MILLISECONDS.toNanos(frame) / Clip.FRAMES_PER_MILLI;
  }
}
