package belfry.soundd.binding;

/** An open sound file. */
public interface SampleReader extends AutoCloseable {
  double rate();

  int channels();

  /** What the header promises, which need not be so. */
  long declaredFrames();

  /** Reads interleaved values between -1 and 1; returns the frames read, 0 at the end. */
  int read(float[] samples, int frames);

  @Override
  void close();
}
