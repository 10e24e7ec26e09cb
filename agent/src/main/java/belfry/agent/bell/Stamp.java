package belfry.agent.bell;

/**
 * When an event happened.
 *
 * @param nanos the time on our own clock
 * @param device with {@code serial} and {@code serverTime}, as the X server gave it; 0 for other
 *     sources
 */
public record Stamp(long nanos, int device, int serial, int serverTime) {
  public static Stamp at(long nanos) {
    return new Stamp(nanos, 0, 0, 0);
  }
}
