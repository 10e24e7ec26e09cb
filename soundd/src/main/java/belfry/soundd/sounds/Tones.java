package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;
import belfry.v1.BellEvent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Plain tones: a bell's own pitch, and the patterns of AccessX. */
final class Tones {
  /** AccessX asks for clicks of a millisecond, which a speaker would swallow. */
  private static final int MIN_MILLIS = 15;

  private static final int MAX_MILLIS = 10_000;
  private static final int GAP_MILLIS = 60;
  private static final int EDGE_FRAMES = 2 * Clip.FRAMES_PER_MILLI;
  private static final double LEVEL = 0.8;

  /**
   * An AccessX event carries only its first tone. These are the whole patterns, as pairs of hertz
   * and milliseconds.
   */
  private static final Map<String, Sound> ACCESSX = new HashMap<>();

  static {
    define("IndicatorOn StickyLock", 2000, 50);
    define("IndicatorOff StickyUnlock", 500, 50);
    define("FeatureOn", 500, 100, 1000, 50);
    define("FeatureOff", 1000, 100, 500, 50);
    define("FeatureChange IndicatorChange", 2000, 50, 2000, 50);
    define("SlowKeysWarning", 2000, 50, 2000, 50, 2000, 50);
    define("SlowKeyPress SlowKeyAccept SlowKeyRelease", 1500, 1);
    define("SlowKeyReject BounceKeyReject", 250, 50);
    define("StickyLatch", 500, 50, 2000, 50);
  }

  private Tones() {}

  /** The pattern for an AccessX bell, or its own tone if it has a name that we do not know. */
  static Sound accessX(BellEvent bell) {
    return Objects.requireNonNullElseGet(ACCESSX.get(bell.getName()), () -> of(bell));
  }

  /** X's defaults stand in for a pitch or a duration of 0. */
  static Sound of(BellEvent bell) {
    int hertz =
        bell.getPitchHertz() == 0 ? 400 : Math.max(20, Math.min(20_000, bell.getPitchHertz()));
    int millis =
        bell.getDurationMillis() == 0
            ? 100
            : Math.max(1, Math.min(MAX_MILLIS, bell.getDurationMillis()));
    return new Sound.Generated(
        "tone " + hertz + " Hz " + millis + " ms", () -> pattern(hertz, millis));
  }

  private static void define(String names, int... tones) {
    for (String name : names.split(" ", -1)) {
      ACCESSX.put("AX_" + name, new Sound.Generated("tones of " + name, () -> pattern(tones)));
    }
  }

  private static Clip pattern(int... tones) {
    short[] samples = new short[0];
    for (int tone = 0; tone < tones.length; tone += 2) {
      int start = tone == 0 ? 0 : samples.length + GAP_MILLIS * Clip.FRAMES_PER_MILLI;
      int frames = Math.max(MIN_MILLIS, tones[tone + 1]) * Clip.FRAMES_PER_MILLI;
      samples = Arrays.copyOf(samples, start + frames);
      for (int i = 0; i < frames; i++) {
        double edge = Math.min(1, (double) Math.min(i, frames - i) / EDGE_FRAMES);
        samples[start + i] =
            Clip.quantize(
                (float) (LEVEL * edge * Math.sin(2 * Math.PI * tones[tone] * i / Clip.RATE)));
      }
    }
    return new Clip(samples, 1);
  }
}
