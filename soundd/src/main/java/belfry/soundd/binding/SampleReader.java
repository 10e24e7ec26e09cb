package belfry.soundd.binding;

/** An open sound file. */
public interface SampleReader extends AutoCloseable {
  double rate();

  int channels();

  /** The length that the header claims, which may be wrong. */
  long declaredFrames();

  /** Reads interleaved values between -1 and 1; returns the frames read, 0 at the end. */
  int read(float[] samples, int frames);

  @Override
  void close();
}
