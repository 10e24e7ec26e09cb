package belfry.soundd.mix;

/** Does to a voice what the mix thread would, for the tests of other packages. */
public final class Voices {
  private Voices() {}

  public static void endAt(Voice voice, long nanos) {
    voice.endAt(nanos);
  }

  /** Whether it fills a block that is longer than a fade. */
  public static boolean isSounding(Voice voice, long now) {
    int frames = Mixer.MAX_FRAMES;
    return voice.addTo(new float[2 * frames], 0, new short[2 * frames], frames, now) == frames;
  }
}
