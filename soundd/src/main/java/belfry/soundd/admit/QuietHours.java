package belfry.soundd.admit;

import belfry.common.Failure;
import java.time.LocalTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A daily stretch of local time, which may run past midnight. */
public record QuietHours(LocalTime from, LocalTime until) {
  private static final Pattern FORM =
      Pattern.compile(
          "([01]?\\d|2[0-4])(?:[:.]([0-5]\\d))? *[-\u2013] *([01]?\\d|2[0-4])(?:[:.]([0-5]\\d))?");

  public static QuietHours parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      throw Failure.usage("expected two times of day on the 24-hour clock, such as 22:00-07:30");
    }
    return new QuietHours(time(form.group(1), form.group(2)), time(form.group(3), form.group(4)));
  }

  /** Equal ends mean the whole day. */
  boolean contains(LocalTime time) {
    return from.isBefore(until)
        ? !time.isBefore(from) && time.isBefore(until)
        : !time.isBefore(from) || time.isBefore(until);
  }

  private static LocalTime time(String hour, @Nullable String minute) {
    return LocalTime.of(Integer.parseInt(hour) % 24, minute == null ? 0 : Integer.parseInt(minute));
  }
}
