package belfry.soundd.sounds;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The notes that stand for a name.
 *
 * <p>A tune is a number. Its remainders by 7, 8, 9 and 13 choose the timbre, the rhythm, the
 * register and the contour. No two of those have a common factor, so numbers that are less than 56
 * apart share at most one of the four. A hash alone would let two everyday commands sound alike by
 * chance, so those have the first 56 numbers, and every other name is hashed to one of the rest.
 *
 * <p>The rhythms and contours are in the order that a search found to keep those 56 furthest apart.
 * People learn these tunes, and any change to a table here gives their programs new ones.
 */
record Tune(int number) {
  /**
   * Tunes with neighbouring numbers differ in every trait, so commands that are used together are
   * listed next to each other.
   */
  static final List<String> COMMON =
      List.of(
          """
          claude codex gemini copilot opencode aider make cmake ninja cargo go docker podman kubectl
          helm terraform ansible-playbook npm yarn pnpm npx node bun python python3 pytest pip uv
          mvn gradle gradlew java bazel dotnet gcc git ssh scp rsync curl wget tar ffmpeg apt
          apt-get dnf pacman brew nix vim nvim emacs sleep find cp dd"""
              .split("\\s+", -1));

  private static final List<Timbre> TIMBRES =
      List.of(
          Timbre.MARIMBA,
          Timbre.REED,
          Timbre.TRILL,
          Timbre.STRING,
          Timbre.FLUTE,
          Timbre.GLASS,
          Timbre.ORGAN);

  /** Each note's milliseconds. */
  private static final int[][] RHYTHMS = {
    {170, 60, 60, 150},
    {70, 170},
    {135, 135, 170},
    {60, 60, 60, 110},
    {75, 75, 250},
    {170, 250},
    {210, 70, 100},
    {70, 200, 90}
  };

  /**
   * Each note's steps above the register. All contours differ in their first two notes, since the
   * shortest rhythms use only those.
   */
  private static final int[][] CONTOURS = {
    {4, 0, 4, 0},
    {5, 0, 2, 4},
    {2, 2, 2, 2},
    {2, 5, 5, 1},
    {5, 5, 1, 1},
    {3, 1, 5, 3},
    {1, 4, 2, 0},
    {0, 5, 0, 5},
    {0, 0, 4, 4},
    {0, 2, 4, 5},
    {5, 3, 1, 0},
    {0, 3, 3, 0},
    {2, 0, 0, 5}
  };

  private static final int REGISTERS = 9;
  private static final int COUNT = TIMBRES.size() * RHYTHMS.length * REGISTERS * CONTOURS.length;

  /** The scale, in semitones above G4. It is pentatonic, so that any notes go well together. */
  private static final int[] SCALE = {0, 2, 5, 7, 9};

  private static final double LOWEST_HERTZ = 392;

  static Tune of(String name) {
    int listed = COMMON.indexOf(name);
    return new Tune(
        listed >= 0 ? listed : COMMON.size() + (int) (seed(name) % (COUNT - COMMON.size())));
  }

  /** Spreads names that differ in one letter far apart, in the same way on every machine. */
  static long seed(String name) {
    return (name.hashCode() * 0x9e3779b97f4a7c15L) >>> 16;
  }

  /** Each note's length is multiplied by {@code stretch}. */
  Phrase phrase(double stretch) {
    Phrase phrase = new Phrase(TIMBRES.get(number % TIMBRES.size()));
    int start = 0;
    for (int note = 0; note < rhythm().length; note++) {
      int millis = (int) (stretch * rhythm()[note]);
      phrase.add(start, millis, hertz(step(note)));
      start += millis;
    }
    return phrase;
  }

  /** The pitch that is some steps of the scale above the tune's highest note. */
  double hertzAbove(int steps) {
    return hertz(IntStream.range(0, rhythm().length).map(this::step).max().orElseThrow() + steps);
  }

  private int[] rhythm() {
    return RHYTHMS[number % RHYTHMS.length];
  }

  private int step(int note) {
    // Strides of two put common commands that share a timbre far apart in pitch.
    int register = 2 * number % REGISTERS;
    return register + CONTOURS[number % CONTOURS.length][note];
  }

  private static double hertz(int step) {
    int semitones = 12 * (step / SCALE.length) + SCALE[step % SCALE.length];
    return LOWEST_HERTZ * StrictMath.pow(2, semitones / 12.0);
  }
}
