package belfry.soundd.sounds.decode;

import belfry.soundd.binding.Soxr;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Brings mono or stereo samples of any rate to the mix rate, a piece at a time. */
public final class Converter implements AutoCloseable {
  public static final int MIN_RATE = 1000;
  public static final int MAX_RATE = 768_000;
  private static final int PIECE_FRAMES = 4096;

  /** Takes converted samples. It must not keep the array, which is used again. */
  public interface Sink {
    void take(short[] samples, int count) throws IOException;
  }

  private final int channels;
  private final Sink sink;
  private final @Nullable Soxr resampler;
  private final float[] resampled;
  private short[] quantized = new short[0];

  public Converter(double rate, int channels, Sink sink) throws IOException {
    if (!(rate >= MIN_RATE && rate <= MAX_RATE)) {
      throw new IOException(
          "its rate, " + (long) rate + " Hz, is not between " + MIN_RATE + " and " + MAX_RATE);
    }
    this.channels = channels;
    this.sink = sink;
    resampler = rate == Clip.RATE ? null : new Soxr(rate, Clip.RATE, channels);
    resampled = new float[resampler == null ? 0 : PIECE_FRAMES * channels];
  }

  public void convert(float[] samples, int frames) throws IOException {
    if (resampler == null) {
      emit(samples, frames);
    } else {
      resample(resampler, samples, frames);
    }
  }

  /** Passes on what the resampler still holds. */
  public void finish() throws IOException {
    if (resampler != null) {
      resample(resampler, null, 0);
    }
  }

  @Override
  public void close() {
    if (resampler != null) {
      resampler.close();
    }
  }

  private void resample(Soxr soxr, float @Nullable [] samples, int frames) throws IOException {
    for (int made = soxr.process(samples, frames, resampled, PIECE_FRAMES);
        made > 0;
        made = soxr.process(samples, 0, resampled, PIECE_FRAMES)) {
      emit(resampled, made);
    }
  }

  private void emit(float[] samples, int frames) throws IOException {
    int count = frames * channels;
    if (quantized.length < count) {
      quantized = new short[count];
    }
    for (int i = 0; i < count; i++) {
      quantized[i] = Clip.quantize(samples[i]);
    }
    sink.take(quantized, count);
  }
}
