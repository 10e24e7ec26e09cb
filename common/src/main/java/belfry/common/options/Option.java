package belfry.common.options;

import belfry.common.Failure;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * One setting of xbelld or soundd.
 *
 * <p>These two have option tables of our own, because one table must serve for flags, X resources
 * and the {@code .conf} files. bellctl has only flags, so it uses picocli.
 *
 * @param argument what the help calls its value; empty for a switch
 * @param parser throws a {@link Failure} that says what it expected
 */
public record Option<T>(String name, String argument, Function<String, T> parser, String help) {
  public static Option<Boolean> toggle(String name, String help) {
    return new Option<>(name, "", Option::parseSwitch, help);
  }

  public static Option<String> text(String name, String argument, String help) {
    return new Option<>(name, argument, text -> text, help);
  }

  public static Option<Integer> number(
      String name, String argument, int min, int max, String help) {
    return new Option<>(name, argument, text -> parseNumber(text, min, max), help);
  }

  /**
   * Makes the option for the size of the clip cache. The agent has it too, for an embedded daemon.
   */
  public static Option<Integer> cacheSize(String help) {
    return number("cache", "KB", 0, 1 << 20, help);
  }

  public boolean isSwitch() {
    return argument.isEmpty();
  }

  /** Parses a value; {@code place} says where it was written, for the message. */
  public T parse(String text, String place) {
    try {
      return parser.apply(text);
    } catch (Failure bad) {
      throw Failure.usage(place + ": bad value \"" + text + "\": " + bad.getMessage());
    }
  }

  /** Returns the help page's lines for some options, with {@code dashes} before each name. */
  public static String describe(List<Option<?>> options, String dashes) {
    StringBuilder page = new StringBuilder();
    for (Option<?> option : options) {
      page.append(
          String.format("  %-22s %s%n", dashes + option.name + " " + option.argument, option.help));
    }
    return page.toString();
  }

  public static int parseNumber(String text, int min, int max) {
    if (text.matches("[-+]?\\d{1,9}")) {
      int value = Integer.parseInt(text);
      if (value >= min && value <= max) {
        return value;
      }
    }
    throw Failure.usage("expected a whole number from " + min + " to " + max);
  }

  public static boolean parseSwitch(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw Failure.usage("expected true or false (or yes, no, on, off)");
    };
  }
}
