package belfry.soundd.sounds;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.Kind;
import belfry.common.options.Findings;
import belfry.common.paths.SilentBell;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** One scan of an XDG sound theme and of those that it inherits from. */
public final class Theme {
  private static final String FALLBACK = "freedesktop";
  private static final String PLAIN_BELL = "bell-window-system";
  private static final List<String> SUFFIXES = List.of(".disabled", ".oga", ".ogg", ".wav");

  /** X's standard bell names, and the Sound Naming Specification's for them. */
  private static final Map<String, String> EVENTS =
      Map.ofEntries(
          Map.entry("TerminalBell", "bell-terminal"),
          Map.entry("MarginBell", "bell-terminal"),
          Map.entry("Info", "dialog-information"),
          Map.entry("Warning", "dialog-warning"),
          Map.entry("Question", "dialog-question"),
          Map.entry("MinorError", "dialog-error"),
          Map.entry("MajorError", "dialog-error-serious"),
          Map.entry("BadValue", "dialog-error"),
          Map.entry("InvalidLocation", "dialog-error"),
          Map.entry("Failure", "dialog-error"),
          Map.entry("Success", "complete"),
          Map.entry("End", "complete"),
          Map.entry("NewMail", "message-new-email"),
          Map.entry("Iconify", "window-minimized"),
          Map.entry("Deiconify", "window-unminimized"),
          Map.entry("Open", "window-new"),
          Map.entry("Close", "window-close"),
          Map.entry("LaunchApp", "window-new"),
          Map.entry("AppDeath", "window-close"));

  /** Directories in their order of search. Each maps an event to its file in the best locale. */
  private final List<Map<String, Sound>> places = new ArrayList<>();

  private final List<Path> bases;
  private final List<String> locales;
  private final Set<String> visited = new HashSet<>();
  private final List<Finding> findings = new ArrayList<>();

  /** The theme of that name, or {@code none}, from this user's XDG directories and locale. */
  public static Theme installed(String name) {
    List<Path> bases = new ArrayList<>();
    if (!name.equalsIgnoreCase("none")) {
      bases.addAll(SilentBell.themeDirectories());
    }
    return new Theme(name, bases, firstSet("BELFRY_LC_ALL", "LC_MESSAGES", "LANG").orElse("C"));
  }

  Theme(String name, List<Path> bases, String locale) {
    this.bases = bases;
    String bare = locale.replaceFirst("\\.[^@]*", "");
    locales =
        List.of(
            locale, bare, bare.replaceFirst("@.*", ""), bare.replaceFirst("[_@].*", ""), "C", "");
    // Xfce ships with the name "default", which no theme has.
    if (!add(name) && !name.equals(FALLBACK) && !name.equals("default") && !bases.isEmpty()) {
      report(
          "no sound theme \"" + name + "\" is installed in " + bases,
          Findings.addToDaemonConfig("theme = " + FALLBACK) + "    # or install it");
    }
    add(FALLBACK);
    bases.forEach(this::addPlace);
  }

  /**
   * The theme that GTK's or KDE's files choose. GNOME's choice is in no file that we can read, but
   * the theme that setup makes there inherits from it.
   */
  public static String desktopChoice() {
    Path config = UserPaths.allConfig();
    for (Path file :
        List.of(
            config.resolve("gtk-4.0/settings.ini"),
            config.resolve("gtk-3.0/settings.ini"),
            UserPaths.home().resolve(".gtkrc-2.0"),
            config.resolve("kdeglobals"),
            Path.of("/etc/gtk-3.0/settings.ini"))) {
      Map<String, String> values = Files.isRegularFile(file) ? readIndex(file) : Map.of();
      for (String key :
          List.of("settings/gtk-sound-theme-name", "/gtk-sound-theme-name", "sounds/theme")) {
        String name = values.getOrDefault(key, "").replaceAll("^[\"']|[\"']$", "");
        if (!name.isEmpty()) {
          return name;
        }
      }
    }
    return Files.exists(SilentBell.gnomeIndex()) ? SilentBell.GNOME_THEME : FALLBACK;
  }

  /** Each event that has a file, by name. */
  Map<String, Sound> all() {
    Map<String, Sound> all = new TreeMap<>();
    places.forEach(place -> place.forEach(all::putIfAbsent));
    all.values().removeIf(Sound.DISABLED::equals);
    return all;
  }

  List<Finding> findings() {
    return findings;
  }

  private void report(String problem, String remedy) {
    LoggerFactory.getLogger(Theme.class).warn("{}", problem);
    findings.add(Findings.of(problem, remedy));
  }

  /** The sound for a bell's name, which may be an event's own; then the one for any bell. */
  List<Sound> forBell(String bellName) {
    List<Sound> sounds = new ArrayList<>();
    find(EVENTS.getOrDefault(bellName, bellName)).ifPresent(sounds::add);
    find(PLAIN_BELL).ifPresent(sounds::add);
    return sounds;
  }

  /**
   * Attention does not use the event window-attention, because the stock theme gives that the same
   * sound as an error.
   */
  Optional<Sound> forKind(Kind kind) {
    return find(
        switch (kind) {
          case DONE -> "complete";
          case FAILED -> "dialog-error";
          case ATTENTION, NONE -> "message-new-instant";
        });
  }

  /**
   * Finds an event's sound. In each directory it tries a-b-c, then a-b, then a, before it goes on
   * to the next directory.
   */
  Optional<Sound> find(String event) {
    for (Map<String, Sound> place : places) {
      for (int end = event.length(); end > 0; end = event.lastIndexOf('-', end - 1)) {
        Sound sound = place.get(event.substring(0, end));
        if (sound != null) {
          return Optional.of(sound);
        }
      }
    }
    return Optional.empty();
  }

  /** Adds a theme and those that it inherits from. Returns whether the theme exists. */
  private boolean add(String name) {
    Optional<Path> indexFile =
        name.contains("/") || name.contains("\0")
            ? Optional.empty()
            : bases.stream()
                .map(base -> base.resolve(name).resolve("index.theme"))
                .filter(Files::isRegularFile)
                .findFirst();
    if (indexFile.isPresent() && visited.add(name)) {
      Map<String, String> index = readIndex(indexFile.get());
      for (String subdirectory : words(index.getOrDefault("sound theme/directories", "stereo"))) {
        if (index
            .getOrDefault(subdirectory.toLowerCase(Locale.ROOT) + "/outputprofile", "stereo")
            .equalsIgnoreCase("stereo")) {
          bases.forEach(base -> addPlace(base.resolve(name).resolve(subdirectory)));
        }
      }
      for (String parent : words(index.getOrDefault("sound theme/inherits", ""))) {
        if (!add(parent) && !parent.equals(FALLBACK) && !parent.equals("default")) {
          report(
              indexFile.get() + " inherits from \"" + parent + "\", which is not installed",
              "sed -i '/^ *Inherits *=/Id' "
                  + Text.shellWord(indexFile.get().toString())
                  + " && bellctl reload    # or install it");
        }
      }
    }
    return indexFile.isPresent();
  }

  private void addPlace(Path directory) {
    Map<String, Sound> place = new HashMap<>();
    for (String locale : locales) {
      List<Path> files = SoundDirectory.list(directory.resolve(locale));
      for (String suffix : SUFFIXES) {
        for (Path file : files) {
          String name = String.valueOf(file.getFileName());
          // Setup's links stand in for the desktop's own bell. We play the sound that they hide.
          if (name.endsWith(suffix) && !SilentBell.isLink(file)) {
            place.putIfAbsent(
                SoundDirectory.stem(name),
                suffix.equals(".disabled") ? Sound.DISABLED : new Sound.Recorded(file));
          }
        }
      }
    }
    if (!place.isEmpty()) {
      places.add(place);
    }
  }

  /** Reads an INI file. Each value is under {@code section/key}, in lower case. */
  private static Map<String, String> readIndex(Path file) {
    Map<String, String> values = new HashMap<>();
    try {
      String section = "";
      for (String line : Text.read(file).replace("\0", "").lines().map(String::strip).toList()) {
        String[] parts = line.split("\\s*=\\s*", 2);
        if (line.startsWith("[") && line.endsWith("]")) {
          section = line.substring(1, line.length() - 1);
        } else if (parts.length == 2) {
          values.put((section + "/" + parts[0]).toLowerCase(Locale.ROOT), parts[1]);
        }
      }
    } catch (Failure unreadable) {
      LoggerFactory.getLogger(Theme.class).warn("{}", unreadable.getMessage());
    }
    return values;
  }

  private static List<String> words(String list) {
    return Stream.of(list.split("[,;\"'\\s]+", -1)).filter(word -> !word.isEmpty()).toList();
  }

  private static Optional<String> firstSet(String... variables) {
    return Stream.of(variables)
        .map(System::getenv)
        .filter(value -> value != null && !value.isEmpty())
        .findFirst();
  }
}
