package belfry.soundd.mix;

/** Where a voice gets its samples. Read on the mix thread. */
public interface Track {
  /** Fills {@code stereo} with up to {@code frames} frames. Fewer means the end. */
  int read(short[] stereo, int frames);
}
