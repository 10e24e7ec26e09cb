package belfry.soundd.web;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.FakeClock;
import belfry.soundd.mix.Clip;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The pieces that pages get, from the output and from the copy. */
class PageSoundTest {
  private static final int MILLI = Clip.FRAMES_PER_MILLI;

  /** In milliseconds. */
  private record Piece(int offset, int length, int last) {}

  private final FakeClock clock = new FakeClock();
  private final List<Piece> sent = new ArrayList<>();
  private final PageOutput output = new PageOutput(clock, this::receive, () -> 0);
  private final ViewersCopy copy = new ViewersCopy(new SoundPieces(clock, this::receive));

  @Test
  void runBeginsWithAllThatItMayBeAhead() {
    output.start();
    fill(1000);
    clock.pass(50);
    fill(1000);
    assertThat(sent).containsExactly(new Piece(0, 300, 1), new Piece(300, 50, 1));
  }

  @Test
  void nextRunWaitsForTheLastSoundButNotForItsSilence() {
    output.start();
    fill(100);
    clock.pass(40);
    output.start();
    assertThat(sent).containsExactly(new Piece(0, 100, 1));
    assertThat(output.aheadNanos()).isEqualTo(60_000_000);
  }

  @Test
  void copyHoldsBackWhatMayBeRewritten() {
    for (int i = 0; i < 4; i++) {
      copy.write(frames(100, 1), 100 * MILLI);
    }
    copy.rewrite(frames(100, 2), 100 * MILLI);
    copy.endRun();
    copy.write(frames(10, 3), 10 * MILLI);
    copy.endRun();
    assertThat(sent)
        .containsExactly(new Piece(0, 300, 1), new Piece(300, 100, 2), new Piece(0, 10, 3));
  }

  /** Writes sound for that long and then silence, until there is no room. */
  private void fill(int soundMillis) {
    for (int at = 0; output.room() > 0; at += 10) {
      output.write(frames(10, at < soundMillis ? 1 : 0), 10 * MILLI);
    }
    output.rest();
  }

  private static short[] frames(int millis, int value) {
    short[] stereo = new short[2 * millis * MILLI];
    Arrays.fill(stereo, (short) value);
    return stereo;
  }

  private void receive(byte[] bytes, long stamp) {
    ByteBuffer piece = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    sent.add(
        new Piece(
            (int) piece.getDouble(8) / MILLI,
            (bytes.length - SoundPieces.HEADER_BYTES) / 4 / MILLI,
            piece.getShort(bytes.length - 2)));
  }
}
