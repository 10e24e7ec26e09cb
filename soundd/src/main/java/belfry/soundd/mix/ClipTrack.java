package belfry.soundd.mix;

import java.util.Arrays;

/**
 * One playing of a clip, with its edges faded so that they do not click. The mix thread reads it.
 * {@code looping} is volatile, since an EsounD client's thread ends a loop.
 */
public final class ClipTrack implements Track {
  private static final int FADE_FRAMES = Clip.FRAMES_PER_MILLI;

  private final Clip clip;
  private volatile boolean looping;
  private boolean firstPass = true;
  private int silenceLeft;
  private int position;

  public ClipTrack(Clip clip, boolean looping) {
    this.clip = clip;
    this.looping = looping;
  }

  /**
   * Begins with as much silence as the first write holds. A stalled sound server plays that write
   * when it wakes, which would be a click ahead of a sound that is then tried again.
   */
  public static ClipTrack afterFirstWrite(Clip clip) {
    ClipTrack track = new ClipTrack(clip, false);
    track.silenceLeft = OutputFeeder.FIRST_FRAMES;
    return track;
  }

  /** Lets a loop end with its present pass. */
  public void stopLooping() {
    looping = false;
  }

  @Override
  public int read(short[] stereo, int frames) {
    int length = clip.frames();
    boolean again = looping && length > 0;
    int silent = Math.min(silenceLeft, frames);
    silenceLeft -= silent;
    Arrays.fill(stereo, 0, 2 * silent, (short) 0);
    for (int i = silent; i < frames; i++, position++) {
      if (position == length) {
        if (!again) {
          return i;
        }
        position = 0;
        firstPass = false;
      }
      int edge =
          Math.min(firstPass ? position + 1 : FADE_FRAMES, again ? FADE_FRAMES : length - position);
      if (edge < FADE_FRAMES) {
        stereo[2 * i] = (short) (clip.left(position) * edge / FADE_FRAMES);
        stereo[2 * i + 1] = (short) (clip.right(position) * edge / FADE_FRAMES);
      } else {
        stereo[2 * i] = clip.left(position);
        stereo[2 * i + 1] = clip.right(position);
      }
    }
    return frames;
  }
}
