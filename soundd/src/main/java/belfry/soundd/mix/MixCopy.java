package belfry.soundd.mix;

/**
 * Gets a copy of everything that the output is given. It runs on the mix thread, and must not
 * block.
 */
public interface MixCopy {
  /** How many of the latest frames a {@link #rewrite} may replace. */
  int REWRITABLE_FRAMES = Mixer.MAX_FRAMES;

  void write(short[] stereo, int frames);

  void rewrite(short[] stereo, int frames);

  /** A run of sound is over. The next frame begins a new run, and is to sound at once. */
  void endRun();
}
