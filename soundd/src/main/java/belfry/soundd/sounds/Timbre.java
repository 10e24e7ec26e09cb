package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;

/** An instrument: which partials a note has, and whether it is struck or held. */
enum Timbre {
  BELL(9, 1, 1, 2, 0.3, 3.01, 0.1),
  WOOD(9, 1, 1, 4, 0.35),
  GONG(9, 1, 1, 3, 0.3, 5, 0.12),
  MARIMBA(3, 1, 1, 4, 0.7, 9.2, 0.4),
  GLASS(2, 1, 1, 2.76, 0.7, 5.4, 0.4),
  STRING(4, 1, 1, 2, 0.7, 3, 0.5, 4, 0.4, 5, 0.3, 6, 0.2),
  FLUTE(0, 1, 1),
  REED(0, 1, 1, 3, 0.55, 5, 0.35, 7, 0.2),
  ORGAN(0, 1, 1, 1.5, 0.7, 2, 0.7, 4, 0.35),
  BRASS(0, 1, 1, 2, 0.8, 3, 0.6, 4, 0.45, 5, 0.3, 6, 0.2),
  /** Close partials beat against each other. */
  TRILL(0, 1, 1, 1.035, 0.8, 2, 0.3, 2.035, 0.25);

  private static final int STRIKE_FRAMES = Clip.FRAMES_PER_MILLI;
  private static final int SWELL_FRAMES = 8 * Clip.FRAMES_PER_MILLI;
  private static final int RELEASE_FRAMES = 15 * Clip.FRAMES_PER_MILLI;

  /** A held note ends early, or two of one pitch would be heard as one. */
  private static final int BREATH_FRAMES = 10 * Clip.FRAMES_PER_MILLI;

  /** Higher partials would only be shrill. */
  private static final int MAX_HERTZ = 10_000;

  private final int decayPerSecond;

  @SuppressWarnings("ImmutableEnumChecker") // Never written, and never handed out.
  private final double[] partials;

  /**
   * @param decayPerSecond of the lowest partial, as higher ones die sooner; 0 for a held note
   * @param partials each one's multiple of the pitch, then its strength
   */
  Timbre(int decayPerSecond, double... partials) {
    this.decayPerSecond = decayPerSecond;
    this.partials = partials;
  }

  void addNote(double[] sum, int start, int length, double hertz) {
    int frames = decayPerSecond == 0 ? length - BREATH_FRAMES : length;
    double[] note = new double[frames];
    for (int i = 0; i < partials.length && hertz * partials[i] < MAX_HERTZ; i += 2) {
      addPartial(note, hertz * partials[i], partials[i + 1], decayPerSecond * partials[i]);
    }
    double attack = decayPerSecond == 0 ? SWELL_FRAMES : STRIKE_FRAMES;
    double release = decayPerSecond == 0 ? RELEASE_FRAMES : frames;
    for (int i = 0; i < frames; i++) {
      int left = frames - i;
      sum[start + i] +=
          note[i] * (i < attack ? i / attack : 1) * (left < release ? left / release : 1);
    }
  }

  /**
   * Adds a decaying sine. It uses a recurrence for speed, since a bell may be waiting. StrictMath
   * gives every machine the same samples.
   */
  private static void addPartial(
      double[] note, double hertz, double strength, double decayPerSecond) {
    double angle = 2 * Math.PI * hertz / Clip.RATE;
    double decay = StrictMath.exp(-decayPerSecond / Clip.RATE);
    double feedback = 2 * decay * StrictMath.cos(angle);
    double before = 0;
    double value = strength * StrictMath.sin(angle);
    for (int i = 1; i < note.length; i++) {
      note[i] += value;
      double next = feedback * value - decay * decay * before;
      before = value;
      value = next;
    }
  }
}
