package belfry.agent.config;

import belfry.agent.desktop.FlashStyle;
import belfry.agent.source.x11.TapChoice;
import belfry.common.Failure;
import belfry.common.options.Durations;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** xbelld's options. */
public final class AgentOptions {
  public static final Option<Boolean> VERBOSE =
      Option.toggle("verbose", "print a line for each bell");
  public static final Option<Boolean> NO_FORK = Option.toggle("nofork", "stay in the foreground");
  public static final Option<Integer> VOLUME =
      Option.number(
          "volume", "N", -100, 100, "percent of the bell's own volume; negative: absolute (33)");
  public static final Option<Integer> CACHE = Option.cacheSize("the size of the clip cache (512)");
  public static final Option<Boolean> MULTI = Option.toggle("multi", "let sounds overlap (on)");
  public static final Option<String> PID_FILE =
      Option.text("pidfile", "F", "write the process id there");
  public static final Option<Path> DIR =
      new Option<>("dir", "D", UserPaths::expand, "the sound directory (~/.xbells)");
  public static final Option<String> ESD_SERVER =
      new Option<>(
          "esdserver",
          "HOST[:PORT]",
          AgentOptions::addressOrNothing,
          "play on that machine's EsounD server, else its soundd");
  public static final Option<List<Address>> SERVER =
      new Option<>(
          "server",
          "ADDR",
          AgentOptions::addresses,
          "stream to that soundd, or auto; may be repeated");
  public static final Option<String> DISPLAY =
      Option.text("display", "DISPLAY", "the X display ($DISPLAY)");
  public static final Option<String> NAME =
      Option.text("name", "NAME", "the resource name (xbelld)");
  public static final Option<String> CLASS =
      Option.text("class", "CLASS", "the resource class (XBellD)");
  public static final Option<String> XRM = Option.text("xrm", "LINE", "a resource line");
  public static final Option<String> OUTPUT =
      Option.text("output", "SPEC", "the embedded daemon's output, as soundd's");
  public static final Option<Boolean> TITLES =
      Option.toggle("titles", "send window titles to a -server");
  public static final Option<Boolean> ALL =
      Option.toggle("all", "ring every -server at once, not the first that can play");
  public static final Option<Boolean> FALLBACK =
      Option.toggle("fallback", "use this machine's speaker when no -server can play");
  public static final Option<Path> TOKEN =
      new Option<>("token", "F", UserPaths::expand, "enrol with the fleet token in that file");
  public static final Option<Boolean> PLAINTEXT =
      Option.toggle("plaintext", "use no TLS, even off loopback");
  public static final Option<Boolean> WAIT =
      Option.toggle("wait", "wait for the display, and reattach when it restarts");
  public static final Option<Boolean> TONE =
      Option.toggle("tone", "with no file, play the bell's own pitch and duration");
  public static final Option<Boolean> SIGNATURES =
      Option.toggle("signatures", "with no file, give each program its own sound");
  public static final Option<Boolean> FLASH = Option.toggle("flash", "flash the window that rang");
  public static final Option<Boolean> FLASH_SCREEN =
      Option.toggle("screenflash", "flash the whole screen");
  public static final Option<Boolean> URGENT =
      Option.toggle("urgent", "set the window's urgency hint");
  public static final Option<Boolean> UNFOCUSED =
      Option.toggle("unfocused", "ring only for a window that lacks the focus");
  public static final Option<Boolean> LOCK_TONES =
      Option.toggle("locktones", "sound Caps Lock and Num Lock");
  public static final Option<Boolean> FORCED =
      Option.toggle("forced", "play forced and XInput bells, which the server sounds too (on)");
  public static final Option<TapChoice> SOURCE =
      new Option<>("source", "NAME", AgentOptions::source, "auto, record, xtrap or xkb (auto)");
  public static final Option<Boolean> NO_DISPLAY =
      Option.toggle("nodisplay", "use no X, and take bells by the socket alone");
  public static final Option<Boolean> REPLACE =
      Option.toggle("replace", "end the agent that is running here, and take its place");
  public static final Option<Boolean> TYPING =
      Option.toggle("typing", "sound a bell that answers a key (on; +typing silences it)");
  public static final Option<Boolean> SPEAK =
      Option.toggle("speak", "say who rang, and how it ended");
  public static final Option<Boolean> NOTIFY =
      Option.toggle("notify", "show a notification that names who rang");
  public static final Option<Boolean> POPUP =
      Option.toggle("popup", "as -notify, but only for a question or failure out of view");
  public static final Option<Boolean> CALLOUT =
      Option.toggle("callout", "as -speak, but only for a question or failure out of view");
  public static final Option<Integer> FLASH_COLOR =
      new Option<>(
          "flashcolor", "COLOR", FlashStyle::parseColour, "#RRGGBB, or a plain name (amber)");
  public static final Option<Integer> FLASH_TIME =
      Option.number("flashtime", "MS", 20, 5000, "the length of a flash (150)");
  public static final Option<Boolean> STANDBY =
      Option.toggle(
          "standby", "with no speaker, wait for this machine's pairing instead of ending");
  public static final Option<Long> REMIND =
      new Option<>(
          "remind",
          "DURATION",
          AgentOptions::secondsOrOff,
          "ring again that often, three times, for unanswered attention");
  public static final Option<Boolean> DND =
      Option.toggle("dnd", "obey the desktop's do-not-disturb");
  public static final Option<Boolean> HELP = Option.toggle("help", "print this");
  public static final Option<Boolean> VERSION = Option.toggle("version", "print the version");

  private static final List<Option<?>> XBELLD_0_2_FLAGS =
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

  private static final List<Option<?>> BELFRY_FLAGS =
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
          VERSION,
          NO_DISPLAY,
          REPLACE,
          TYPING,
          SPEAK,
          NOTIFY,
          POPUP,
          CALLOUT,
          FLASH_COLOR,
          FLASH_TIME,
          STANDBY,
          REMIND,
          DND);

  /** What most people want, for the top of the help. */
  public static final List<Option<?>> EVERYDAY =
      List.of(
          VOLUME,
          SIGNATURES,
          TYPING,
          UNFOCUSED,
          SPEAK,
          NOTIFY,
          POPUP,
          CALLOUT,
          FLASH,
          URGENT,
          REMIND,
          DND,
          DIR,
          SERVER,
          VERBOSE,
          NO_FORK,
          REPLACE);

  /** Xt's standard options, which mean nothing without a window. */
  private static final List<Option<?>> IGNORED =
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
          Map.entry("unfocused", UNFOCUSED),
          Map.entry("typing", TYPING),
          Map.entry("speak", SPEAK),
          Map.entry("notify", NOTIFY),
          Map.entry("popup", POPUP),
          Map.entry("callout", CALLOUT),
          Map.entry("flashColor", FLASH_COLOR),
          Map.entry("flashTime", FLASH_TIME),
          Map.entry("remind", REMIND),
          Map.entry("dnd", DND));

  private AgentOptions() {}

  /** xbelld 0.2's flags come first, so that no flag of ours spoils an abbreviation of theirs. */
  public static Settings parse(List<String> arguments) {
    return XtArguments.parse(arguments, List.of(XBELLD_0_2_FLAGS, IGNORED, BELFRY_FLAGS));
  }

  /** For a command with flags of its own, which come before xbelld's. */
  public static Settings parse(List<String> arguments, List<Option<?>> own) {
    return XtArguments.parse(arguments, List.of(own, XBELLD_0_2_FLAGS, BELFRY_FLAGS));
  }

  public static List<Option<?>> all() {
    return Stream.concat(XBELLD_0_2_FLAGS.stream(), BELFRY_FLAGS.stream()).toList();
  }

  public static List<Address> servers(Settings settings) {
    return settings.all(SERVER).stream().flatMap(List::stream).distinct().toList();
  }

  private static long secondsOrOff(String text) {
    return text.equals("0") || text.equalsIgnoreCase("off") ? 0 : Durations.seconds(text);
  }

  private static TapChoice source(String text) {
    return Stream.of(TapChoice.values())
        .filter(source -> source.name().equalsIgnoreCase(text))
        .findAny()
        .orElseThrow(() -> Failure.usage("expected auto, record, xtrap or xkb"));
  }

  /** A resource cannot be repeated, so it may list several. A socket's path may hold a space. */
  private static List<Address> addresses(String text) {
    List<Address> addresses = new ArrayList<>();
    for (String part : text.split(text.contains("unix:") ? "," : "[,\\s]+", -1)) {
      if (!part.isBlank()) {
        addresses.add(Address.parseServer(part.strip()));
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
