package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;
import java.util.Arrays;

/**
 * A log-mel spectrogram, which is roughly what an ear gets: 40 bands from 100 Hz to 8 kHz, every 10
 * ms, in decibels below the loudest cell and down to a floor of 40.
 */
final class Spectrogram {
  private static final int BANDS = 40;
  private static final int SIZE = 1024;
  private static final int HOP_MILLIS = 10;
  private static final double FLOOR = 1e-4;

  private final double[] decibels;

  /** Of the clip's start, with silence after it if it is shorter. */
  Spectrogram(Clip clip, int millis) {
    double[] power = new double[millis / HOP_MILLIS * BANDS];
    for (int column = 0; column < millis / HOP_MILLIS; column++) {
      double[] real = new double[SIZE];
      double[] imaginary = new double[SIZE];
      int start = column * HOP_MILLIS * Clip.FRAMES_PER_MILLI;
      int end = Math.min(clip.frames(), millis * Clip.FRAMES_PER_MILLI);
      for (int i = 0; i < SIZE && start + i < end; i++) {
        real[i] = clip.left(start + i) * (1 - Math.cos(2 * Math.PI * i / SIZE));
      }
      transform(real, imaginary);
      for (int bin = 1; bin < SIZE / 2; bin++) {
        double hertz = (double) bin * Clip.RATE / SIZE;
        double place = (mel(hertz) - mel(100)) / (mel(8000) - mel(100)) * (BANDS + 1) - 1;
        for (int band = 0; band < BANDS; band++) {
          power[column * BANDS + band] +=
              Math.max(0, 1 - Math.abs(place - band))
                  * (real[bin] * real[bin] + imaginary[bin] * imaginary[bin]);
        }
      }
    }
    double most = Arrays.stream(power).max().orElseThrow();
    decibels =
        Arrays.stream(power).map(it -> 10 * Math.log10(Math.max(FLOOR, it / most))).toArray();
  }

  /** The root mean square of the cells' differences, in decibels. */
  double distanceTo(Spectrogram other) {
    double sum = 0;
    for (int i = 0; i < decibels.length; i++) {
      sum += Math.pow(decibels[i] - other.decibels[i], 2);
    }
    return Math.sqrt(sum / decibels.length);
  }

  private static double mel(double hertz) {
    return 2595 * Math.log10(1 + hertz / 700);
  }

  /** The fast Fourier transform, in place. */
  private static void transform(double[] real, double[] imaginary) {
    double[] input = real.clone();
    for (int i = 0; i < SIZE; i++) {
      real[i] = input[Integer.reverse(i) >>> (Integer.numberOfLeadingZeros(SIZE) + 1)];
    }
    for (int half = 1; half < SIZE; half *= 2) {
      for (int k = 0; k < half; k++) {
        double cos = Math.cos(Math.PI * k / half);
        double sin = -Math.sin(Math.PI * k / half);
        for (int i = k; i < SIZE; i += 2 * half) {
          double turnedReal = real[i + half] * cos - imaginary[i + half] * sin;
          double turnedImaginary = real[i + half] * sin + imaginary[i + half] * cos;
          real[i + half] = real[i] - turnedReal;
          imaginary[i + half] = imaginary[i] - turnedImaginary;
          real[i] += turnedReal;
          imaginary[i] += turnedImaginary;
        }
      }
    }
  }
}
