package belfry.soundd.mix;

import belfry.v1.Fate;
import org.jspecify.annotations.Nullable;

/**
 * One sound in the mix. Only the mix thread plays it. Other threads change its gains, cut it short
 * and ask whether it is over, through volatile fields, since the mix thread must take no lock.
 */
public final class Voice {
  /** For {@link #cutAt} and deadlines: a time that does not come. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final int CUT_FRAMES = 5 * Clip.FRAMES_PER_MILLI;

  /** Learns, once and off the mix thread, whether the voice was heard. */
  public interface Listener {
    void settled(Fate fate, long mixedNanos);
  }

  final long deadline;
  final Listener listener;
  private final Track track;
  private volatile float left;
  private volatile float right;
  private volatile long cutAt = NEVER;
  private volatile long endsAt = NEVER;
  private int fadeLeft = CUT_FRAMES;

  /** The next voice in whichever {@link VoiceQueue} holds this one. */
  @Nullable Voice next;

  Fate fate = Fate.FATE_UNSPECIFIED;
  long mixedNanos;

  public Voice(Track track, float left, float right, long deadline, Listener listener) {
    this.track = track;
    this.left = left;
    this.right = right;
    this.deadline = deadline;
    this.listener = listener;
  }

  public void setGains(float newLeft, float newRight) {
    left = newLeft;
    right = newRight;
  }

  /** Has the voice fade out at this time, if it lasts so long. */
  public void cutAt(long nanos) {
    cutAt = nanos;
  }

  /** Whether the mixer has finished with it. */
  public boolean isOver() {
    return endsAt != NEVER;
  }

  /**
   * Whether its last frame has sounded by that time. On a device that is fed far ahead, that is
   * later than {@link #isOver}.
   */
  public boolean isSilentAt(long nanos) {
    return nanos >= endsAt;
  }

  void end() {
    endAt(Long.MIN_VALUE);
  }

  void endAt(long nanos) {
    endsAt = nanos;
  }

  /** Adds the next frames to {@code sum}, from frame {@code at}; returns how many there were. */
  int addTo(float[] sum, int at, short[] scratch, int frames, long now) {
    boolean fading = fadeLeft < CUT_FRAMES || now >= cutAt;
    int count = track.read(scratch, fading ? Math.min(frames, fadeLeft) : frames);
    float leftGain = left;
    float rightGain = right;
    for (int i = 0; i < count; i++) {
      float fade = fading ? (float) --fadeLeft / CUT_FRAMES : 1;
      sum[2 * (at + i)] += scratch[2 * i] * leftGain * fade;
      sum[2 * (at + i) + 1] += scratch[2 * i + 1] * rightGain * fade;
    }
    return count;
  }
}
