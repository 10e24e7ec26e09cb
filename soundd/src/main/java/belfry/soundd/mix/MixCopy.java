package belfry.soundd.mix;

/** Is told all that the output is given, on the mix thread. It must not block. */
public interface MixCopy {
  /** How many of the latest frames a {@link #rewrite} may replace. */
  int REWRITABLE_FRAMES = Mixer.MAX_FRAMES;

  void write(short[] stereo, int frames);

  void rewrite(short[] stereo, int frames);

  /** A run of sound is over, and the next frame is not to wait for its turn. */
  void endRun();
}
