package belfry.soundd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One channel of a sound, from -1 to 1, with its silent ends cut off. */
public final class Samples {
  private static final int MILLI = Clip.FRAMES_PER_MILLI;
  private static final double AUDIBLE = 0.002;

  private final double[] values;

  private Samples(double[] values) {
    this.values = values;
  }

  /** The left channel. */
  public static Samples of(Clip clip) {
    int[] audible =
        IntStream.range(0, clip.frames())
            .filter(i -> Math.abs(clip.left(i)) > 32768 * AUDIBLE)
            .toArray();
    IntStream frames = IntStream.rangeClosed(audible[0], audible[audible.length - 1]);
    return new Samples(frames.mapToDouble(i -> clip.left(i) / 32768.0).toArray());
  }

  /** Writes a sine wave of that peak, after some silence, as a Sun audio file. */
  public static Path writeTone(Path path, int hertz, double peak, int silentMillis, int millis)
      throws IOException {
    int bytes = 2 * (silentMillis + millis) * MILLI;
    ByteBuffer file = ByteBuffer.allocate(24 + bytes);
    file.putInt(0x2e736e64).putInt(24).putInt(bytes).putInt(3).putInt(Clip.RATE).putInt(1);
    file.position(24 + 2 * silentMillis * MILLI);
    for (int i = 0; file.hasRemaining(); i++) {
      file.putShort(Clip.quantize((float) (peak * Math.sin(2 * Math.PI * hertz * i / Clip.RATE))));
    }
    Files.createDirectories(path.getParent());
    return Files.write(path, file.array());
  }

  /** Writes a tenth of a second at half of full scale. */
  public static Path writeTone(Path path, int hertz) throws IOException {
    return writeTone(path, hertz, 0.5, 0, 100);
  }

  public double[] values() {
    return values.clone();
  }

  public int millis() {
    return values.length / MILLI;
  }

  public Samples part(int fromMillis, int toMillis) {
    return new Samples(Arrays.copyOfRange(values, fromMillis * MILLI, toMillis * MILLI));
  }

  /** The pitch, by the median distance between rising zero crossings. */
  public double hertz() {
    double[] crossings =
        IntStream.range(1, values.length)
            .filter(i -> values[i - 1] < 0 && values[i] >= 0)
            .mapToDouble(i -> i - values[i] / (values[i] - values[i - 1]))
            .toArray();
    double[] periods =
        IntStream.range(1, crossings.length)
            .mapToDouble(i -> crossings[i] - crossings[i - 1])
            .sorted()
            .toArray();
    return Clip.RATE / periods[periods.length / 2];
  }

  /** The strongest pitch, to the nearest 50 Hz. */
  public int strongestHertz() {
    return Stream.iterate(100, hertz -> hertz <= 3000, hertz -> hertz + 50)
        .max(Comparator.comparingDouble(this::strengthAt))
        .orElseThrow();
  }

  /** The root mean square of the loudest stretch of that length. */
  public double loudest(int millis) {
    int window = millis * MILLI;
    double[] energy = new double[values.length + 1];
    double most = 0;
    for (int i = 0; i < values.length; i++) {
      energy[i + 1] = energy[i] + values[i] * values[i];
      most = Math.max(most, energy[i + 1] - energy[Math.max(0, i + 1 - window)]);
    }
    return Math.sqrt(most / window);
  }

  public void assertTone(int hertz, double peak, int millis) {
    assertThat(hertz()).as("pitch").isCloseTo(hertz, withinPercentage(1));
    assertThat(Arrays.stream(values).max().orElseThrow())
        .as("peak")
        .isCloseTo(peak, withinPercentage(4));
    assertThat(millis()).as("length").isCloseTo(millis, within(3 + millis / 20));
  }

  /** Windows of 20 ms are short enough to catch a pitch that lies between two multiples of 50. */
  private double strengthAt(int hertz) {
    return IntStream.iterate(0, start -> start + 20 <= millis(), start -> start + 10)
        .mapToDouble(start -> part(start, start + 20).correlation(hertz))
        .max()
        .orElseThrow();
  }

  private double correlation(int hertz) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < values.length; i++) {
      real += values[i] * Math.cos(2 * Math.PI * hertz * i / Clip.RATE);
      imaginary += values[i] * Math.sin(2 * Math.PI * hertz * i / Clip.RATE);
    }
    return Math.hypot(real, imaginary);
  }
}
