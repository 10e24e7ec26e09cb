package belfry.agent.xcb;

/** A bell's base volume, pitch and duration. */
public record Feedback(int percent, int pitchHertz, int durationMillis) {
  /** The feedback class of a keyboard's own bell. */
  public static final int KEYBOARD_CLASS = 0;

  /** The feedback class of a bell that a device has apart from any keyboard. */
  public static final int BELL_CLASS = 5;

  /** Applies X's formula for the volume of a request, which is from -100 to 100. */
  public int volumeFor(int requested) {
    int share = percent * requested / 100;
    return requested < 0 ? percent + share : percent - share + requested;
  }
}
