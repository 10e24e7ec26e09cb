package belfry.common.options;

import belfry.common.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The values given for some options, each checked as it is added. */
public final class Settings {
  private record Given(String text, String place) {}

  private final Map<String, List<Given>> byName = new HashMap<>();

  public void add(Option<?> option, String text, String place) {
    option.parse(text, place);
    byName.computeIfAbsent(option.name(), name -> new ArrayList<>()).add(new Given(text, place));
  }

  /** Returns these settings, with {@code weaker} supplying the options that they lack. */
  public Settings over(Settings weaker) {
    Settings merged = new Settings();
    merged.byName.putAll(weaker.byName);
    merged.byName.putAll(byName);
    return merged;
  }

  /** Returns every value of an option that may be repeated, in the order given. */
  public <T> List<T> all(Option<T> option) {
    List<T> values = new ArrayList<>();
    for (Given given : byName.getOrDefault(option.name(), List.of())) {
      values.add(option.parse(given.text(), given.place()));
    }
    return values;
  }

  /** Returns the last value given. */
  public <T> Optional<T> get(Option<T> option) {
    List<T> values = all(option);
    return values.isEmpty() ? Optional.empty() : Optional.of(values.get(values.size() - 1));
  }

  /**
   * Writes the options that were given as flags. {@code off} is the format for a switch that is
   * off.
   */
  public List<String> spell(List<Option<?>> options, String dashes, String off) {
    List<String> flags = new ArrayList<>();
    for (Option<?> option : options) {
      if (option.isSwitch()) {
        String on = dashes + option.name();
        get(option)
            .ifPresent(value -> flags.add(value.equals(true) ? on : off.formatted(option.name())));
      } else {
        for (Given given : byName.getOrDefault(option.name(), List.of())) {
          flags.add(dashes + option.name() + " " + Text.shellWord(given.text()));
        }
      }
    }
    return flags;
  }

  public boolean isOn(Option<Boolean> option) {
    return get(option).orElse(false);
  }
}
