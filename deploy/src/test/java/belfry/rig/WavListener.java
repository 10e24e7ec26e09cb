package belfry.rig;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Cuts what a daemon writes to its wav output into sounds. Unlike a {@link Monitor}'s, these have
 * no dropouts, so two of them can be compared sample by sample.
 */
public final class WavListener {
  private static final int HEADER_BYTES = 44;
  private static final int PAUSE_FRAMES = 150 * Heard.RATE / 1000;

  private final Path file;
  private ShortBuffer samples = ShortBuffer.allocate(0);
  private int start;
  private int end;

  public WavListener(Path file) {
    this.file = file;
  }

  /** The value for {@code --output}. */
  public String output() {
    return "wav:" + file;
  }

  /** The next whole sound. */
  public Heard next() {
    int from = end;
    Await.until("a sound in " + file, () -> findSound(from));
    float[] left = new float[end - start];
    float[] right = new float[end - start];
    for (int i = 0; i < left.length; i++) {
      left[i] = samples.get(2 * (start + i)) / 32768f;
      right[i] = samples.get(2 * (start + i) + 1) / 32768f;
    }
    return new Heard(left, right);
  }

  private boolean findSound(int from) {
    ByteBuffer bytes = ByteBuffer.wrap(Rig.unchecked(() -> Files.readAllBytes(file)));
    bytes.position(Math.min(HEADER_BYTES, bytes.limit()));
    samples = bytes.order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    start = -1;
    for (int frame = from; frame < samples.limit() / 2; frame++) {
      int size = Math.max(Math.abs(samples.get(2 * frame)), Math.abs(samples.get(2 * frame + 1)));
      if (size > 32768 * Heard.AUDIBLE) {
        start = start < 0 ? frame : start;
        end = frame + 1;
      } else if (start >= 0 && frame - end >= PAUSE_FRAMES) {
        return true;
      }
    }
    return false;
  }
}
