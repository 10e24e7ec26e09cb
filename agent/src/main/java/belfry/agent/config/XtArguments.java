package belfry.agent.config;

import belfry.common.Failure;
import belfry.common.options.Command;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;

/** Reads a command line as Xt does: {@code -flag} on, {@code +flag} off, and abbreviations. */
public final class XtArguments {
  private XtArguments() {}

  /** An abbreviation is looked for in each of {@code ranks} in turn. */
  public static Settings parse(List<String> arguments, List<List<Option<?>>> ranks) {
    Settings settings = new Settings();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String flag = rest.next();
      Option<?> option = find(flag, ranks);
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

  private static Option<?> find(String flag, List<List<Option<?>>> ranks) {
    boolean off = flag.startsWith("+");
    String name =
        flag.startsWith("--")
            ? flag.substring(2)
            : off || flag.startsWith("-") ? flag.substring(1) : "";
    List<Option<?>> abbreviated = new ArrayList<>();
    for (List<Option<?>> rank : ranks) {
      boolean settled = !abbreviated.isEmpty() || name.isEmpty();
      for (Option<?> option : rank) {
        if (off && !option.isSwitch()) {
          continue;
        }
        if (option.name().equals(name)) {
          return option;
        }
        if (!settled && option.name().startsWith(name)) {
          abbreviated.add(option);
        }
      }
    }
    if (abbreviated.isEmpty()) {
      throw Failure.usage("unknown option \"" + flag + "\"; see " + Command.name() + " -help");
    }
    if (abbreviated.size() > 1) {
      throw Failure.usage(
          "\""
              + flag
              + "\" is ambiguous: "
              + abbreviated.stream()
                  .map(option -> "-" + option.name())
                  .collect(Collectors.joining(" or ")));
    }
    return abbreviated.get(0);
  }
}
