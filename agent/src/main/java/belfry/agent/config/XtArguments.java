package belfry.agent.config;

import belfry.common.Failure;
import belfry.common.options.Command;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Reads a command line as Xt does: {@code -flag} on, {@code +flag} off, and abbreviations. */
final class XtArguments {
  private XtArguments() {}

  /**
   * A full name is found in any of {@code groups}. An abbreviation belongs to the first group with
   * a flag that begins so, and must be unambiguous there.
   */
  static Settings parse(List<String> arguments, List<List<Option<?>>> groups) {
    Settings settings = new Settings();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String flag = rest.next();
      Option<?> option = find(flag, groups);
      String place = "-" + option.name();
      if (option.isSwitch()) {
        settings.add(option, flag.startsWith("-") ? "on" : "off", place);
      } else if (rest.hasNext()) {
        settings.add(option, rest.next(), place);
      } else {
        throw Failure.usage(place + " needs a value: " + option.argument());
      }
    }
    return settings;
  }

  private static Option<?> find(String flag, List<List<Option<?>>> groups) {
    List<Option<?>> matches = matches(flag, groups);
    if (matches.isEmpty()) {
      throw Failure.usage("unknown option \"" + flag + "\"; see " + Command.name() + " -help");
    }
    if (matches.size() > 1) {
      List<String> names = matches.stream().map(option -> "-" + option.name()).toList();
      throw Failure.usage("\"" + flag + "\" is ambiguous: " + String.join(" or ", names));
    }
    return matches.get(0);
  }

  private static List<Option<?>> matches(String flag, List<List<Option<?>>> groups) {
    String name = withoutSign(flag);
    boolean onlySwitches = flag.startsWith("+");
    List<Option<?>> abbreviated = new ArrayList<>();
    for (List<Option<?>> group : groups) {
      boolean mayAbbreviate = abbreviated.isEmpty() && !name.isEmpty();
      for (Option<?> option : group) {
        if (onlySwitches && !option.isSwitch()) {
          continue;
        }
        if (option.name().equals(name)) {
          return List.of(option);
        }
        if (mayAbbreviate && option.name().startsWith(name)) {
          abbreviated.add(option);
        }
      }
    }
    return abbreviated;
  }

  /** Empty for a word that is no flag. */
  private static String withoutSign(String flag) {
    if (flag.startsWith("--")) {
      return flag.substring(2);
    }
    return flag.startsWith("-") || flag.startsWith("+") ? flag.substring(1) : "";
  }
}
