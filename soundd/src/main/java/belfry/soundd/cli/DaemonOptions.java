package belfry.soundd.cli;

import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.UserPaths;
import belfry.common.cli.Option;
import belfry.common.cli.Settings;
import belfry.soundd.mix.Output;
import belfry.soundd.output.OutputSpec;
import belfry.soundd.ring.QuietHours;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The daemon's options, from its command line and from soundd.conf. */
final class DaemonOptions {
  static final Option<Address> LISTEN =
      new Option<>(
          "listen",
          "ADDR",
          Address::parse,
          "take bells there; may be repeated (a private Unix socket)");
  static final Option<Path> DIR =
      new Option<>("dir", "D", UserPaths::expand, "the sound directory (~/.xbells)");
  static final Option<Integer> CACHE = Option.cacheSize("the size of the clip cache (8192)");
  static final Option<Integer> VOLUME =
      Option.number("volume", "N", 0, 100, "the master volume, 0 to 100 (100)");
  static final Option<Output.Opener> OUTPUT =
      new Option<>("output", "SPEC", OutputSpec::parse, OutputSpec.FORMS);
  static final Option<Address> ESD =
      new Option<>(
          "esd",
          "ADDR",
          text -> Address.parse(text, Address.ESOUND_PORT),
          "also serve EsounD clients there");
  static final Option<Address.Tcp> METRICS =
      new Option<>("metrics", "ADDR", DaemonOptions::tcp, "serve Prometheus metrics there");
  static final Option<Boolean> PLAINTEXT =
      Option.toggle("plaintext", "off loopback, use no TLS and admit anyone");
  static final Option<Boolean> SIGNATURES =
      Option.toggle("signatures", "give each program its own sound, and each host its own place");
  static final Option<String> THEME =
      Option.text("theme", "NAME", "the XDG sound theme, or none (freedesktop)");
  static final Option<QuietHours> QUIET_HOURS =
      new Option<>(
          "quiet-hours",
          "T-T",
          QuietHours::parse,
          "drop bells daily, as in 22:00-07:30; may be repeated");
  static final Option<Boolean> TRIM =
      Option.toggle("trim", "skip a clip's leading silence (on; --trim=off)");
  static final Option<Boolean> NORMALIZE =
      Option.toggle("normalize", "make every clip equally loud");
  static final Option<Integer> LEAD_IN =
      Option.number("lead-in", "MS", 0, 2000, "silence before a bell that wakes the output (0)");
  static final Option<Boolean> VERBOSE = Option.toggle("verbose", "print a line for each bell");

  static final List<Option<?>> ALL =
      List.of(
          LISTEN,
          DIR,
          CACHE,
          VOLUME,
          OUTPUT,
          ESD,
          METRICS,
          PLAINTEXT,
          SIGNATURES,
          THEME,
          QUIET_HOURS,
          TRIM,
          NORMALIZE,
          LEAD_IN,
          VERBOSE);

  private static final int METRICS_PORT = 16_008;
  private static final Pattern LINE =
      Pattern.compile("-{0,2}([^\\s=]+)\\s*=?\\s*(?:\"([^\"]*)\"|'([^']*)'|(.*?))(?:\\s+#.*)?");

  private DaemonOptions() {}

  /** Reads {@code --name VALUE}, {@code --name=VALUE} and {@code --switch}. */
  static Settings fromArguments(List<String> arguments) {
    Settings settings = new Settings();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String[] parts = rest.next().split("=", 2);
      Option<?> option =
          named(parts[0].startsWith("--") ? parts[0].substring(2) : "")
              .orElseThrow(
                  () -> Failure.usage("unknown option \"" + parts[0] + "\"; see soundd --help"));
      if (parts.length == 1 && !option.isSwitch() && !rest.hasNext()) {
        throw Failure.usage(parts[0] + " needs a value: " + option.argument());
      }
      settings.add(
          option, parts.length == 2 ? parts[1] : option.isSwitch() ? "on" : rest.next(), parts[0]);
    }
    return settings;
  }

  static Settings fromFile() {
    Path file = UserPaths.config().resolve("soundd.conf");
    return Files.exists(file) ? fromText(Text.read(file), file.toString()) : new Settings();
  }

  /** Reads lines of {@code name = value}; the sign is optional, and {@code #} starts a comment. */
  static Settings fromText(String text, String fileName) {
    Settings settings = new Settings();
    String[] lines = text.split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      String line = lines[i].replace('\u00a0', ' ').strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      String place = fileName + ":" + (i + 1);
      Matcher parts = LINE.matcher(line);
      if (!parts.matches()) {
        throw Failure.usage(place + ": expected name = value");
      }
      Option<?> option =
          named(parts.group(1).toLowerCase(Locale.ROOT))
              .orElseThrow(
                  () ->
                      Failure.usage(
                          place
                              + ": unknown option \""
                              + parts.group(1)
                              + "\"; see soundd --help"));
      String value = parts.group(parts.group(2) != null ? 2 : parts.group(3) != null ? 3 : 4);
      if (value.isEmpty() && !option.isSwitch()) {
        throw Failure.usage(place + ": " + option.name() + " needs a value: " + option.argument());
      }
      settings.add(option, value.isEmpty() ? "on" : value, place + ": " + option.name());
    }
    return settings;
  }

  static Optional<Option<?>> named(String name) {
    for (Option<?> option : ALL) {
      if (option.name().equals(name)) {
        return Optional.of(option);
      }
    }
    return Optional.empty();
  }

  private static Address.Tcp tcp(String text) {
    if (Address.parse(text, METRICS_PORT) instanceof Address.Tcp tcp) {
      return tcp;
    }
    throw Failure.usage("expected host, host:port or [v6]:port");
  }
}
