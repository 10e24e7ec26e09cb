package belfry.common.options;

import belfry.common.Failure;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as people write them: {@code 90s}, {@code 10m}, {@code 1h30m}, {@code 7d}. */
public final class Durations {
  private static final Pattern PART =
      Pattern.compile(
          "(\\d{1,6}) *(d(?:ays?)?|h(?:ours?|rs?)?|m(?:inutes?|ins?)?|s(?:econds?|ecs?)?) *");
  private static final String UNITS = "dhms";
  private static final long[] SECONDS_IN = {86_400, 3600, 60, 1};
  private static final long MAX_SECONDS = 3650 * 86_400L;

  private Durations() {}

  /**
   * Parses a duration. A bare number is refused, since some people would mean seconds and others
   * minutes.
   */
  public static long seconds(String text) {
    Matcher parts = PART.matcher(text.strip().toLowerCase(Locale.ROOT));
    long total = 0;
    while (parts.lookingAt()) {
      total += Long.parseLong(parts.group(1)) * SECONDS_IN[UNITS.indexOf(parts.group(2).charAt(0))];
      parts.region(parts.end(), parts.regionEnd());
    }
    if (total == 0 || total > MAX_SECONDS || parts.regionStart() < parts.regionEnd()) {
      throw Failure.usage(
          "bad duration \""
              + text
              + "\": expected a time with its unit, from 1s to 3650d, such as 90s, 10m or 1h30m");
    }
    return total;
  }

  public static String text(long seconds) {
    StringBuilder text = new StringBuilder();
    long left = seconds;
    for (int i = 0; i < SECONDS_IN.length; i++) {
      if (left >= SECONDS_IN[i]) {
        text.append(left / SECONDS_IN[i]).append(UNITS.charAt(i));
      }
      left %= SECONDS_IN[i];
    }
    return text.isEmpty() ? "0s" : text.toString();
  }
}
