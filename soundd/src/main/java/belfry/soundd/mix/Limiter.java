package belfry.soundd.mix;

/**
 * Keeps a sum of voices below full scale by turning it down, not by flattening its peaks. It looks
 * ahead only within the block, so it adds no delay. Runs on the mix thread.
 */
final class Limiter {
  static final float CEILING = 32_400;
  private static final float ATTACK_PER_FRAME = 1f / (2 * Clip.FRAMES_PER_MILLI);
  private static final float RELEASE_PER_FRAME = 1f / (200 * Clip.FRAMES_PER_MILLI);

  /** Longer than a period of any audible pitch, so a steady tone gets a steady gain. */
  private static final int HOLD_FRAMES = 30 * Clip.FRAMES_PER_MILLI;

  private final float[] allowed = new float[Mixer.MAX_FRAMES];
  private float gain = 1;
  private int hold;

  /** Continues from an earlier gain, for frames that are being mixed again. */
  void resume(float earlierGain) {
    gain = earlierGain;
    hold = gain < 1 ? HOLD_FRAMES : 0;
  }

  /** Limits the frames of {@code sum} that begin at {@code from}, and notes the gain of each. */
  void apply(float[] sum, float[] gains, int from, short[] out, int frames) {
    float ahead = 1;
    for (int i = frames - 1; i >= 0; i--) {
      float left = Math.abs(sum[2 * (from + i)]);
      float right = Math.abs(sum[2 * (from + i) + 1]);
      float peak = left > right ? left : right;
      ahead = ahead + ATTACK_PER_FRAME < 1 ? ahead + ATTACK_PER_FRAME : 1;
      if (peak * ahead > CEILING) {
        ahead = CEILING / peak;
      }
      allowed[i] = ahead;
    }
    for (int i = 0; i < frames; i++) {
      if (allowed[i] < gain + RELEASE_PER_FRAME) {
        gain = allowed[i] < gain ? allowed[i] : gain;
        hold = allowed[i] < 1 ? HOLD_FRAMES : 0;
      } else if (hold > 0) {
        hold--;
      } else {
        gain += RELEASE_PER_FRAME;
      }
      gains[from + i] = gain;
      out[2 * i] = (short) (sum[2 * (from + i)] * gain);
      out[2 * i + 1] = (short) (sum[2 * (from + i) + 1] * gain);
    }
  }
}
