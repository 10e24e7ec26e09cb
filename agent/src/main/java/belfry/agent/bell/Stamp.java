package belfry.agent.bell;

/** When an event happened, on our own clock; then the numbers that a display gave it, or zeros. */
public record Stamp(long nanos, int device, int serial, int serverTime) {
  public static Stamp at(long nanos) {
    return new Stamp(nanos, 0, 0, 0);
  }
}
