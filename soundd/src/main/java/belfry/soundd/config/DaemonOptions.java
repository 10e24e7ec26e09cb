package belfry.soundd.config;

import belfry.common.Failure;
import belfry.common.options.ConfigFile;
import belfry.common.options.Durations;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.soundd.admit.QuietHours;
import belfry.soundd.output.OutputSpec;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** The daemon's options, from its command line and from soundd.conf. */
public final class DaemonOptions {
  public static final Option<Address> LISTEN =
      new Option<>(
          "listen",
          "ADDR",
          Address::parse,
          "take bells there; may be repeated (a private Unix socket)");
  public static final Option<Path> DIR =
      new Option<>("dir", "D", UserPaths::expand, "the sound directory (~/.xbells)");
  public static final Option<Integer> CACHE = Option.cacheSize("the size of the clip cache (8192)");
  public static final Option<Integer> VOLUME =
      Option.number("volume", "N", 0, 100, "the master volume, 0 to 100 (100)");
  public static final Option<OutputSpec> OUTPUT =
      new Option<>("output", "SPEC", OutputSpec::parse, OutputSpec.FORMS);
  public static final Option<Address> ESD =
      new Option<>(
          "esd",
          "ADDR",
          text -> Address.parse(text, Address.ESOUND_PORT),
          "also serve EsounD clients there");
  public static final Option<Address.Tcp> METRICS =
      new Option<>("metrics", "ADDR", text -> tcp(text, 16_008), "serve Prometheus metrics there");
  public static final Option<Address.Tcp> WEB =
      new Option<>(
          "web",
          "ADDR",
          text -> tcp(text, 16_009),
          "serve a page that plays and shows the bells; see bellctl web");
  public static final Option<Path> WEB_CERT =
      new Option<>(
          "web-cert",
          "FILE",
          UserPaths::expand,
          "the page's certificate, in PEM (its own, off loopback)");
  public static final Option<Path> WEB_KEY =
      new Option<>(
          "web-key", "FILE", UserPaths::expand, "that certificate's key, if it is in another file");
  public static final Option<URI> WEB_URL =
      new Option<>(
          "web-url", "URL", DaemonOptions::url, "where browsers find the page, as behind a proxy");
  public static final Option<Boolean> PLAINTEXT =
      Option.toggle("plaintext", "off loopback, use no TLS and admit anyone");
  public static final Option<Boolean> SIGNATURES =
      Option.toggle("signatures", "give each program its own sound, and each host its own place");
  public static final Option<String> THEME =
      Option.text("theme", "NAME", "the XDG sound theme, or none (the desktop's)");
  public static final Option<QuietHours> QUIET_HOURS =
      new Option<>(
          "quiet-hours",
          "T-T",
          QuietHours::parse,
          "drop bells daily, as in 22:00-07:30; may be repeated");
  public static final Option<Boolean> TRIM =
      Option.toggle("trim", "skip a clip's leading silence (on; --trim=off)");
  public static final Option<Boolean> NORMALIZE =
      Option.toggle("normalize", "make every clip equally loud");
  public static final Option<Integer> LEAD_IN =
      Option.number("lead-in", "MS", 0, 2000, "silence before a bell that wakes the output (0)");
  public static final Option<Boolean> SYSTEM_SOUNDS =
      Option.toggle("system-sounds", "obey the desktop's System Sounds slider and mute");
  public static final Option<Boolean> QUIET_IN_CALLS =
      Option.toggle("quiet-in-calls", "drop bells while a program records from a microphone");
  public static final Option<String> NOT_A_CALL =
      Option.text("not-a-call", "PROGRAM", "its use of a microphone is no call; may be repeated");
  public static final Option<Boolean> ANNOUNCE =
      Option.toggle("announce", "announce a TLS listener through Avahi (on; --announce=off)");
  public static final Option<Long> KEEP_HISTORY =
      new Option<>(
          "keep-history",
          "DURATION",
          Durations::seconds,
          "keep bells on disk that long, as in 30d");
  public static final Option<Integer> HISTORY_SIZE =
      Option.number(
          "history-size", "MB", 1, 100_000, "the most that the kept history may take (256)");
  public static final Option<Boolean> HISTORY_TITLES =
      Option.toggle("history-titles", "keep titles and directories on disk too");
  public static final Option<Boolean> VERBOSE =
      Option.toggle("verbose", "print a line for each bell");

  /** Every option, in the order of the help, which has the everyday ones first. */
  public static final List<Option<?>> ALL =
      List.of(
          LISTEN,
          DIR,
          VOLUME,
          OUTPUT,
          WEB,
          SIGNATURES,
          QUIET_HOURS,
          QUIET_IN_CALLS,
          NOT_A_CALL,
          SYSTEM_SOUNDS,
          VERBOSE,
          THEME,
          NORMALIZE,
          TRIM,
          LEAD_IN,
          CACHE,
          KEEP_HISTORY,
          HISTORY_SIZE,
          HISTORY_TITLES,
          ANNOUNCE,
          ESD,
          METRICS,
          WEB_CERT,
          WEB_KEY,
          WEB_URL,
          PLAINTEXT);

  private static final ConfigFile FILE = new ConfigFile(ALL, "soundd --help");

  private DaemonOptions() {}

  /** Reads {@code --name VALUE}, {@code --name=VALUE} and {@code --switch}. */
  public static Settings fromArguments(List<String> arguments) {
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
      String value;
      if (parts.length == 2) {
        value = parts[1];
      } else {
        value = option.isSwitch() ? "on" : rest.next();
      }
      settings.add(option, value, parts[0]);
    }
    return settings;
  }

  public static Settings fromFile() {
    return FILE.read(file());
  }

  public static Path file() {
    return UserPaths.config().resolve("soundd.conf");
  }

  static Settings fromText(String text, String fileName) {
    return FILE.parse(text, fileName);
  }

  private static Optional<Option<?>> named(String name) {
    for (Option<?> option : ALL) {
      if (option.name().equals(name)) {
        return Optional.of(option);
      }
    }
    return Optional.empty();
  }

  private static URI url(String text) {
    if (!text.matches("(?i)https?://([\\w.-]+|\\[[\\da-f:]+])(:\\d{1,5})?(/[\\w.~/@+=,-]*)?")) {
      throw Failure.usage("expected a link such as https://example.org/bells/");
    }
    try {
      return new URI(text);
    } catch (URISyntaxException e) {
      throw Failure.usage(e.getReason());
    }
  }

  private static Address.Tcp tcp(String text, int defaultPort) {
    if (Address.parse(text, defaultPort) instanceof Address.Tcp tcp) {
      return tcp;
    }
    throw Failure.usage("expected host, host:port or [v6]:port");
  }
}
