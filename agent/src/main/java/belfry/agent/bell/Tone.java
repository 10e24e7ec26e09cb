package belfry.agent.bell;

/**
 * The sound that a bell asked for.
 *
 * @param percent its volume, 0 to 100
 * @param feedbackClass with {@code feedbackId}, which of a device's bells was rung
 * @param eventOnly it asked for no sound at all, and only runs rules
 */
public record Tone(
    int percent,
    int pitchHertz,
    int durationMillis,
    int feedbackClass,
    int feedbackId,
    boolean eventOnly) {
  /** The volume of a bell that does not say. */
  public static final int PLAIN_PERCENT = 50;

  public static Tone plain(int percent) {
    return new Tone(percent, 400, 100, 0, 0, false);
  }
}
