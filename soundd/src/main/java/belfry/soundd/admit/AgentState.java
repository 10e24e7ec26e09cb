package belfry.soundd.admit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.bell.MutePeriod;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a daemon knows of one agent, over all its streams: the volume and mute that the daemon's
 * owner gave it, and how much it has rung.
 *
 * <p>Any thread may use it. The network thread counts bells, control requests read and change it on
 * a pool, and a decoder reads the setting when a clip is ready.
 */
public final class AgentState {
  private static final int MINUTES = 60;

  /** An agent may report any number of dropped bells, and an hour's sum must still fit an int. */
  private static final int MAX_A_MINUTE = Integer.MAX_VALUE / MINUTES;

  /** The volume is 0 to 100. */
  public record Setting(int volume, MutePeriod mute) {
    public static final Setting USUAL = new Setting(100, MutePeriod.NONE);
  }

  /** Where and when it was last seen, and its version then. */
  public record Sighting(long unixMillis, String address, String version) {
    public static final Sighting NEVER = new Sighting(0, "", "");
  }

  private volatile String name;
  private volatile Setting setting = Setting.USUAL;
  private volatile Sighting sighting = Sighting.NEVER;

  /**
   * The number of bells in each minute of the last hour. It is null until the first bell, to save
   * memory.
   */
  @GuardedBy("this")
  private int @Nullable [] bells;

  @GuardedBy("this")
  private long lastMinute;

  public AgentState(String name) {
    this.name = name;
  }

  /** The name that it was paired under, or else the host that it claims to be. */
  public String name() {
    return name;
  }

  public void setName(String newName) {
    name = newName;
  }

  public Setting setting() {
    return setting;
  }

  public void set(Setting newSetting) {
    setting = newSetting;
  }

  public Sighting sighting() {
    return sighting;
  }

  public void saw(Sighting latest) {
    sighting = latest;
  }

  /** Bells from over an hour ago, as after the clock was set back, count in the latest minute. */
  public synchronized void countBells(long unixMillis, long more) {
    int[] counts = advance(unixMillis);
    long own = MILLISECONDS.toMinutes(unixMillis);
    int minute = (int) ((own > lastMinute - MINUTES ? own : lastMinute) % MINUTES);
    counts[minute] = (int) Math.min(MAX_A_MINUTE, counts[minute] + more);
  }

  public synchronized long bellsInTheHourBefore(long unixMillis) {
    return bells == null ? 0 : Arrays.stream(advance(unixMillis)).sum();
  }

  /** The counts by Unix time in minutes. Minutes with no bells are left out. */
  public synchronized Map<Long, Integer> bellsByMinute(long unixMillis) {
    if (bells == null) {
      return Map.of();
    }
    Map<Long, Integer> byMinute = new HashMap<>();
    int[] counts = advance(unixMillis);
    for (long minute = Math.max(0, lastMinute - MINUTES + 1); minute <= lastMinute; minute++) {
      if (counts[(int) (minute % MINUTES)] > 0) {
        byMinute.put(minute, counts[(int) (minute % MINUTES)]);
      }
    }
    return byMinute;
  }

  @GuardedBy("this")
  private int[] advance(long unixMillis) {
    int[] counts = bells == null ? new int[MINUTES] : bells;
    long minute = MILLISECONDS.toMinutes(unixMillis);
    for (long passed = Math.max(lastMinute, minute - MINUTES) + 1; passed <= minute; passed++) {
      counts[(int) (passed % MINUTES)] = 0;
    }
    lastMinute = Math.max(lastMinute, minute);
    bells = counts;
    return counts;
  }
}
