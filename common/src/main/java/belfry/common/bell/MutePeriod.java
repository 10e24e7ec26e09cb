package belfry.common.bell;

/** How long a mute lasts. Times are by the wall clock, in Unix milliseconds. */
public record MutePeriod(long untilMillis) {
  public static final MutePeriod NONE = new MutePeriod(0);

  /** Stored files hold this number, so it must not change. */
  public static final MutePeriod FOR_EVER = new MutePeriod(999_999_999_999_999L);

  /** It has no end if {@code seconds} is 0, or is more than anyone would wait. */
  public static MutePeriod starting(long nowMillis, long seconds) {
    return seconds <= 0 || seconds > Integer.MAX_VALUE
        ? FOR_EVER
        : new MutePeriod(nowMillis + 1000 * seconds);
  }

  public boolean isOn(long nowMillis) {
    return nowMillis < untilMillis;
  }

  /** The seconds that are left, rounded up. It is 0 if the mute is over, or has no end. */
  public long secondsLeft(long nowMillis) {
    return untilMillis == FOR_EVER.untilMillis
        ? 0
        : Math.max(0, (untilMillis - nowMillis + 999) / 1000);
  }
}
