package belfry.soundd.sounds.decode;

import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gathers converted samples into a clip, up to the limit on its length. */
public final class ClipBuilder implements Converter.Sink {
  public static final int MAX_SECONDS = 60;

  private final int channels;
  private final List<short[]> pieces = new ArrayList<>();
  private int total;

  public ClipBuilder(int channels) {
    this.channels = channels;
  }

  @Override
  public void take(short[] samples, int count) throws IOException {
    total += count;
    checkLength(total / channels);
    pieces.add(Arrays.copyOf(samples, count));
  }

  public Clip build() {
    ShortBuffer all = ShortBuffer.allocate(total);
    pieces.forEach(all::put);
    return new Clip(all.array(), channels);
  }

  static void checkLength(int frames) throws IOException {
    if (frames > MAX_SECONDS * Clip.RATE) {
      throw new IOException("it is longer than the limit of " + MAX_SECONDS + " s");
    }
  }
}
