package belfry.soundd.ring;

import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** The mute and the quiet hours. They go by the wall clock, which runs on while a laptop sleeps. */
public final class Hush {
  private static final long NO_END = Long.MAX_VALUE;

  private final LongSupplier epochMillis;
  private final Supplier<ZoneId> zone;
  private volatile long mutedUntil;
  private volatile List<QuietHours> quietHours = List.of();

  public Hush(LongSupplier epochMillis, Supplier<ZoneId> zone) {
    this.epochMillis = epochMillis;
    this.zone = zone;
  }

  public void setQuietHours(List<QuietHours> hours) {
    quietHours = hours;
  }

  /** For that many seconds, or until {@link #unmute} if 0. */
  void mute(long seconds) {
    mutedUntil =
        seconds <= 0 || seconds > Integer.MAX_VALUE
            ? NO_END
            : epochMillis.getAsLong() + 1000 * seconds;
  }

  public void unmute() {
    mutedUntil = 0;
  }

  public boolean isMuted() {
    return epochMillis.getAsLong() < mutedUntil;
  }

  /** 0 if there is no mute, or it has no end. */
  public long muteSecondsLeft() {
    return mutedUntil == NO_END
        ? 0
        : Math.max(0, (mutedUntil - epochMillis.getAsLong() + 999) / 1000);
  }

  public boolean isQuietNow() {
    for (QuietHours hours : quietHours) {
      if (hours.contains(
          LocalTime.ofInstant(Instant.ofEpochMilli(epochMillis.getAsLong()), zone.get()))) {
        return true;
      }
    }
    return false;
  }

  /**
   * {@code FATE_PLAYED} if the bell may sound. People depend on AccessX, so only a mute stops it.
   */
  Fate judge(BellEvent bell) {
    return isMuted()
        ? Fate.FATE_MUTED
        : bell.getOrigin() != Origin.ORIGIN_ACCESSX && isQuietNow()
            ? Fate.FATE_QUIET_HOURS
            : Fate.FATE_PLAYED;
  }
}
