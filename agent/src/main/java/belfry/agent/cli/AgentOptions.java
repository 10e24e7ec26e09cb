package belfry.agent.cli;

import belfry.agent.capture.Capture;
import belfry.agent.capture.Source;
import belfry.agent.respond.Policy;
import belfry.agent.rules.Action;
import belfry.agent.rules.Rules;
import belfry.agent.x11.Xkb;
import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.UserPaths;
import belfry.common.cli.Option;
import belfry.common.cli.Settings;
import belfry.v1.Synthesis;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** xbelld's options. */
final class AgentOptions {
  static final Option<Boolean> VERBOSE = Option.toggle("verbose", "print a line for each bell");
  static final Option<Boolean> NO_FORK = Option.toggle("nofork", "stay in the foreground");
  static final Option<Integer> VOLUME =
      Option.number(
          "volume", "N", -100, 100, "percent of the bell's own volume; negative: absolute (33)");
  static final Option<Integer> CACHE = Option.cacheSize("the size of the clip cache (512)");
  static final Option<Boolean> MULTI = Option.toggle("multi", "let sounds overlap (on)");
  static final Option<String> PID_FILE = Option.text("pidfile", "F", "write the process id there");
  static final Option<Path> DIR =
      new Option<>("dir", "D", UserPaths::expand, "the sound directory (~/.xbells)");
  static final Option<String> ESD_SERVER =
      new Option<>(
          "esdserver",
          "HOST[:PORT]",
          AgentOptions::addressOrNothing,
          "play on that machine's EsounD server, else its soundd");
  static final Option<List<Address>> SERVER =
      new Option<>(
          "server", "ADDR", AgentOptions::addresses, "stream to that soundd; may be repeated");
  static final Option<String> DISPLAY =
      Option.text("display", "DISPLAY", "the X display ($DISPLAY)");
  static final Option<String> NAME = Option.text("name", "NAME", "the resource name (xbelld)");
  static final Option<String> CLASS = Option.text("class", "CLASS", "the resource class (XBellD)");
  static final Option<String> XRM = Option.text("xrm", "LINE", "a resource line");
  static final Option<String> OUTPUT =
      Option.text("output", "SPEC", "the embedded daemon's output, as soundd's");
  static final Option<Boolean> TITLES = Option.toggle("titles", "send window titles to a -server");
  static final Option<Boolean> ALL =
      Option.toggle("all", "ring every -server at once, not the first that can play");
  static final Option<Boolean> FALLBACK =
      Option.toggle("fallback", "use this machine's speaker when no -server can play");
  static final Option<Path> TOKEN =
      new Option<>("token", "F", UserPaths::expand, "enrol with the fleet token in that file");
  static final Option<Boolean> PLAINTEXT =
      Option.toggle("plaintext", "use no TLS, even off loopback");
  static final Option<Boolean> WAIT =
      Option.toggle("wait", "wait for the display, and reattach when it restarts");
  static final Option<Boolean> TONE =
      Option.toggle("tone", "with no file, play the bell's own pitch and duration");
  static final Option<Boolean> SIGNATURES =
      Option.toggle("signatures", "with no file, give each program its own sound");
  static final Option<Boolean> FLASH = Option.toggle("flash", "flash the window that rang");
  static final Option<Boolean> FLASH_SCREEN =
      Option.toggle("screenflash", "flash the whole screen");
  static final Option<Boolean> URGENT = Option.toggle("urgent", "set the window's urgency hint");
  static final Option<Boolean> UNFOCUSED =
      Option.toggle("unfocused", "ring only for a window that lacks the focus");
  static final Option<Boolean> LOCK_TONES =
      Option.toggle("locktones", "sound Caps Lock and Num Lock");
  static final Option<Boolean> FORCED =
      Option.toggle("forced", "play forced and XInput bells, which the server sounds too (on)");
  static final Option<Source> SOURCE =
      new Option<>("source", "NAME", AgentOptions::source, "auto, record, xtrap or xkb (auto)");
  static final Option<Boolean> HELP = Option.toggle("help", "print this");
  static final Option<Boolean> VERSION = Option.toggle("version", "print the version");

  /** These come first for abbreviations, so that no newer flag can make an old one ambiguous. */
  static final List<Option<?>> CLASSIC =
      List.of(
          VERBOSE,
          NO_FORK,
          VOLUME,
          CACHE,
          MULTI,
          PID_FILE,
          DIR,
          ESD_SERVER,
          SERVER,
          DISPLAY,
          NAME,
          CLASS,
          XRM);

  static final List<Option<?>> NEWER =
      List.of(
          OUTPUT,
          TITLES,
          ALL,
          FALLBACK,
          TOKEN,
          PLAINTEXT,
          WAIT,
          TONE,
          SIGNATURES,
          FLASH,
          FLASH_SCREEN,
          URGENT,
          UNFOCUSED,
          LOCK_TONES,
          FORCED,
          SOURCE,
          HELP,
          VERSION);

  /** Xt's standard options, which mean nothing without a window. */
  static final List<Option<?>> IGNORED =
      ignored(
          "background bd bg bordercolor borderwidth bw fg fn font foreground geometry selectionTimeout title xnllanguage xtsessionID",
          "iconic reverse rv synchronous");

  /** Each resource, and the option that it sets. */
  static final Map<String, Option<?>> RESOURCES =
      Map.ofEntries(
          Map.entry("verbose", VERBOSE),
          Map.entry("dontFork", NO_FORK),
          Map.entry("volume", VOLUME),
          Map.entry("cacheSize", CACHE),
          Map.entry("multiplexAudio", MULTI),
          Map.entry("pidFile", PID_FILE),
          Map.entry("audioDir", DIR),
          Map.entry("esoundServer", ESD_SERVER),
          Map.entry("server", SERVER),
          Map.entry("output", OUTPUT),
          Map.entry("titles", TITLES),
          Map.entry("all", ALL),
          Map.entry("fallback", FALLBACK),
          Map.entry("token", TOKEN),
          Map.entry("plaintext", PLAINTEXT),
          Map.entry("wait", WAIT),
          Map.entry("tone", TONE),
          Map.entry("lockTones", LOCK_TONES),
          Map.entry("forced", FORCED),
          Map.entry("source", SOURCE),
          Map.entry("signatures", SIGNATURES),
          Map.entry("flash", FLASH),
          Map.entry("screenFlash", FLASH_SCREEN),
          Map.entry("urgent", URGENT),
          Map.entry("unfocused", UNFOCUSED));

  private AgentOptions() {}

  static Settings parse(List<String> arguments) {
    return XtArguments.parse(arguments, List.of(CLASSIC, IGNORED, NEWER));
  }

  static List<Address> servers(Settings settings) {
    return settings.all(SERVER).stream().flatMap(List::stream).distinct().toList();
  }

  static Policy policy(Settings settings, Dialect dialect, Rules rules) {
    Synthesis synthesis =
        settings.isOn(TONE)
            ? Synthesis.SYNTHESIS_TONE
            : settings.isOn(SIGNATURES)
                ? Synthesis.SYNTHESIS_SIGNATURE
                : Synthesis.SYNTHESIS_UNSPECIFIED;
    List<Action> cues = new ArrayList<>();
    if (settings.isOn(FLASH) || settings.isOn(FLASH_SCREEN)) {
      cues.add(
          settings.isOn(FLASH_SCREEN) ? Action.Simple.FLASH_SCREEN : Action.Simple.FLASH_WINDOW);
    }
    if (settings.isOn(URGENT)) {
      cues.add(Action.Simple.URGENT);
    }
    int events =
        dialect.printsUnmatched() ? Xkb.ACCESSX_EVENTS | Xkb.MESSAGE_EVENTS : rules.events();
    return new Policy(
        settings.get(VOLUME).orElse(dialect.defaultVolume()),
        settings.get(MULTI).orElse(true),
        settings.isOn(VERBOSE),
        synthesis,
        settings.isOn(UNFOCUSED),
        cues,
        rules,
        dialect.printsUnmatched(),
        new Capture.Interests(
            events, settings.get(FORCED).orElse(true), settings.isOn(LOCK_TONES)));
  }

  private static Source source(String text) {
    return Stream.of(Source.values())
        .filter(source -> source.name().equalsIgnoreCase(text))
        .findAny()
        .orElseThrow(() -> Failure.usage("expected auto, record, xtrap or xkb"));
  }

  /** A resource cannot be repeated, so it may list several. A socket's path may hold a space. */
  private static List<Address> addresses(String text) {
    List<Address> addresses = new ArrayList<>();
    for (String part : text.split(text.contains("unix:") ? "," : "[,\\s]+", -1)) {
      if (!part.isBlank()) {
        addresses.add(Address.parse(part.strip()));
      }
    }
    return addresses;
  }

  private static String addressOrNothing(String text) {
    if (!text.isEmpty()) {
      Address.parse(text);
    }
    return text;
  }

  private static List<Option<?>> ignored(String withValue, String switches) {
    List<Option<?>> options = new ArrayList<>();
    for (String name : withValue.split(" ", -1)) {
      options.add(Option.text(name, "VALUE", ""));
    }
    for (String name : switches.split(" ", -1)) {
      options.add(Option.toggle(name, ""));
    }
    return options;
  }
}
