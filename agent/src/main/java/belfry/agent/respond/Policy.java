package belfry.agent.respond;

/** The user's choices that a reload can change. {@code volume} is -100 to 100. */
public record Policy(int volume, boolean overlap, boolean verbose) {
  /** The amplitude for a bell that the server reports at {@code percent}. */
  static float gain(int percent, int volume) {
    return percent == 0
        ? 0
        : volume < 0 ? -volume / 100f : Math.min(percent, 100) * volume / 10_000f;
  }
}
