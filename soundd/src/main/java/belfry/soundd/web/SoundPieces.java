package belfry.soundd.web;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.soundd.mix.Clip;
import belfry.soundd.mix.MixCopy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.ObjLongConsumer;

/**
 * Gathers a run of sound, and sends it on in pieces. Runs on the mix thread.
 *
 * <p>A piece is a message, in little-endian order: as doubles, the stamp and how many frames of the
 * run come before it; then stereo samples of 16 bits, without any silence at their end.
 */
final class SoundPieces {
  /**
   * How far ahead of what sounds a page is kept. It rides out this much jitter, less the length of
   * one piece.
   */
  static final int AHEAD_FRAMES = 300 * Clip.FRAMES_PER_MILLI;

  /**
   * The usual length of a piece. The first piece of a run is longer, up to {@link #AHEAD_FRAMES}.
   */
  static final int PIECE_FRAMES = 50 * Clip.FRAMES_PER_MILLI;

  static final int HEADER_BYTES = 2 * Double.BYTES;

  private final short[] unsent = new short[2 * (AHEAD_FRAMES + 2 * MixCopy.REWRITABLE_FRAMES)];
  private final Clock clock;
  private final ObjLongConsumer<byte[]> pages;
  private int unsentFrames;
  private long sentFrames;
  private long audibleFrames;

  /** {@code pages} gets each piece, and its stamp. */
  SoundPieces(Clock clock, ObjLongConsumer<byte[]> pages) {
    this.clock = clock;
    this.pages = pages;
  }

  /** The time on a message to a page, which the page's answer repeats. */
  static long stamp(Clock clock) {
    return NANOSECONDS.toMicros(clock.nanos());
  }

  int unsentFrames() {
    return unsentFrames;
  }

  long sentFrames() {
    return sentFrames;
  }

  /** The number of frames from the start of the run to the last audible one that was sent. */
  long audibleFrames() {
    return audibleFrames;
  }

  void add(short[] stereo, int frames) {
    if (2 * (unsentFrames + frames) > unsent.length) {
      send(unsentFrames);
    }
    System.arraycopy(stereo, 0, unsent, 2 * unsentFrames, 2 * frames);
    unsentFrames += frames;
  }

  /** Replaces the latest frames, as far as they have not been sent yet. */
  void replace(short[] stereo, int frames) {
    int held = Math.min(frames, unsentFrames);
    System.arraycopy(stereo, 2 * (frames - held), unsent, 2 * (unsentFrames - held), 2 * held);
  }

  /** Sends that many of the oldest frames. */
  void send(int frames) {
    if (frames == 0) {
      return;
    }
    int audible = frames;
    while (audible > 0 && unsent[2 * audible - 1] == 0 && unsent[2 * audible - 2] == 0) {
      audible--;
    }
    long stamp = stamp(clock);
    ByteBuffer piece =
        ByteBuffer.allocate(HEADER_BYTES + 2 * Short.BYTES * audible)
            .order(ByteOrder.LITTLE_ENDIAN);
    piece
        .putDouble((double) stamp)
        .putDouble((double) sentFrames)
        .asShortBuffer()
        .put(unsent, 0, 2 * audible);
    pages.accept(piece.array(), stamp);
    audibleFrames = audible > 0 ? sentFrames + audible : audibleFrames;
    sentFrames += frames;
    unsentFrames -= frames;
    System.arraycopy(unsent, 2 * frames, unsent, 0, 2 * unsentFrames);
  }

  /** The next frame begins a run. */
  void restart() {
    sentFrames = 0;
    audibleFrames = 0;
  }
}
