package belfry.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One stretch of recorded sound, from -1 to 1, and measures of it that a dropout does not upset.
 */
public record Heard(float[] left, float[] right) {
  public static final int RATE = 48_000;
  static final float AUDIBLE = 0.002f;
  private static final int MILLI = RATE / 1000;

  /** Milliseconds in which something sounded. */
  public int millis() {
    return audibleMillis().length;
  }

  /** The length of all the samples, silence included. */
  public int spanMillis() {
    return left.length / MILLI;
  }

  /** The usual peak of the left channel. */
  public double level() {
    return level(left);
  }

  public double rightLevel() {
    return level(right);
  }

  public double peak() {
    return Math.max(peak(left, 0, left.length), peak(right, 0, right.length));
  }

  /** The usual distance between rising zero crossings, as a frequency. */
  public double hertz() {
    List<Double> periods = new ArrayList<>();
    double last = -1;
    for (int i = 1; i < left.length; i++) {
      double before = left[i - 1] + right[i - 1];
      double after = left[i] + right[i];
      if (before < 0 && after >= 0) {
        double crossing = i - after / (after - before);
        if (last >= 0) {
          periods.add(crossing - last);
        }
        last = crossing;
      }
    }
    return RATE / median(periods.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** The strongest that one frequency, a multiple of 50 Hz, gets in the left channel. */
  public double amplitudeAt(int hertz) {
    int window = 20 * MILLI;
    double strongest = 0;
    for (int start = 0; start + window <= left.length; start += window / 2) {
      double real = 0;
      double imaginary = 0;
      for (int i = 0; i < window; i++) {
        real += left[start + i] * Math.cos(2 * Math.PI * hertz * i / RATE);
        imaginary += left[start + i] * Math.sin(2 * Math.PI * hertz * i / RATE);
      }
      strongest = Math.max(strongest, 2 * Math.hypot(real, imaginary) / window);
    }
    return strongest;
  }

  /**
   * How far any sample is from where the two before it would lead a pure tone of that pitch. A
   * click or a gap shows here.
   */
  public double roughness(int hertz) {
    double turn = 2 * Math.cos(2 * Math.PI * hertz / RATE);
    return IntStream.range(2, left.length)
        .mapToDouble(i -> Math.abs(left[i] - turn * left[i - 1] + left[i - 2]))
        .max()
        .orElseThrow();
  }

  public Heard part(int fromMillis, int toMillis) {
    return new Heard(
        Arrays.copyOfRange(left, fromMillis * MILLI, toMillis * MILLI),
        Arrays.copyOfRange(right, fromMillis * MILLI, toMillis * MILLI));
  }

  public void assertPitch(int hertz) {
    assertThat(hertz()).as("pitch").isCloseTo(hertz, withinPercentage(1));
  }

  public void assertTone(int hertz, double level, int millis) {
    assertPitch(hertz);
    assertThat(level()).as("level").isCloseTo(level, withinPercentage(4));
    assertThat(millis()).as("length").isCloseTo(millis, within(3 + millis / 20));
  }

  private double level(float[] channel) {
    return median(
        Arrays.stream(audibleMillis())
            .mapToDouble(start -> peak(channel, start, start + 3 * MILLI))
            .toArray());
  }

  private int[] audibleMillis() {
    return IntStream.iterate(0, start -> start < left.length, start -> start + MILLI)
        .filter(
            start ->
                Math.max(peak(left, start, start + MILLI), peak(right, start, start + MILLI))
                    > AUDIBLE)
        .toArray();
  }

  private static double peak(float[] channel, int from, int to) {
    return IntStream.range(from, Math.min(to, channel.length))
        .mapToDouble(i -> Math.abs(channel[i]))
        .max()
        .orElse(0);
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return values.length == 0 ? Double.NaN : values[values.length / 2];
  }
}
