package belfry.bellctl.setup;

import static java.util.stream.Collectors.joining;

import belfry.agent.desktop.gnome.ShellExtension;
import belfry.bellctl.setup.ChangedKey.How;
import belfry.common.Programs;
import belfry.common.dbus.Bus;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Installs and enables our extension for GNOME Shell, and tells the doctor how it stands. */
public final class GnomeExtension {
  private static final String UUID = "windows@belfry";

  public static final String TOO_OLD = "Belfry's extension needs GNOME Shell 42 or later";

  public static final String AFTERWARDS =
      "log out and in again, since GNOME loads a new extension only at login";

  /** While it is true, the Shell runs none of the user's extensions. */
  public static final GnomeKey ALL_OFF = key("disable-user-extensions");

  private static final String PURPOSE = "know which window has the focus, and go to a window";
  private static final Pattern VERSION = Pattern.compile("GNOME Shell (\\d{1,4})");
  private static final int OLDEST_SHELL = 42;
  private static final Bus.Service EXTENSIONS =
      new Bus.Service("org.gnome.Shell", "/org/gnome/Shell", "org.gnome.Shell.Extensions");

  /** Without unlock-dialog, the Shell would disable the extension while the screen is locked. */
  private static final String METADATA =
      """
      {
        "uuid": "%s",
        "name": "Belfry",
        "description": "Tells xbelld which window has the focus, and activates a window for it.",
        "shell-version": [%s],
        "session-modes": ["user", "unlock-dialog"]
      }
      """;

  /** How many later versions of the Shell may try the extension, so that an upgrade keeps it. */
  private static final int VERSIONS_AHEAD = 4;

  private GnomeExtension() {}

  /** An X session needs no extension, since X tells us of its windows. */
  static List<Need> needs(Desk desk) {
    if (UserPaths.environment("XDG_SESSION_TYPE", "").equals("x11")) {
      return List.of();
    }
    int version = shellVersion();
    if (version == 0) {
      return List.of();
    }
    if (version < OLDEST_SHELL) {
      return List.of(new Need(PURPOSE, directory(), Advice.limit(TOO_OLD)));
    }
    return Setting.allOf(any -> installation(version, desk), GnomeExtension::allOffAdvice)
        .needs(desk);
  }

  public static boolean isShellTooOld() {
    int version = shellVersion();
    return version != 0 && version < OLDEST_SHELL;
  }

  /** Whether setup would install, renew or enable it. */
  public static boolean lacksSetup() {
    return !needs(new Desk("belfry-ring", "xbelld", true)).isEmpty();
  }

  /**
   * What the running Shell says of the extension, such as its {@code error}. It is empty if the
   * Shell did not find the extension at login.
   */
  public static Map<String, String> askShell() {
    Map<String, String> facts = new HashMap<>();
    try (Bus bus = Bus.session()) {
      for (Object each : (List<?>) bus.call(EXTENSIONS, "GetExtensionInfo", "s", UUID).get(0)) {
        List<?> entry = (List<?>) each;
        facts.put(entry.get(0).toString(), ((List<?>) entry.get(1)).get(0).toString());
      }
      return facts;
    } catch (IOException noShell) {
      return Map.of();
    }
  }

  /** Returns the major version, or 0 if the Shell is not installed. */
  private static int shellVersion() {
    Matcher printed = VERSION.matcher(Programs.output("env", "gnome-shell", "--version"));
    return printed.find() ? Integer.parseInt(printed.group(1)) : 0;
  }

  private static List<Need> installation(int version, Desk desk) {
    List<Need> parts = new ArrayList<>();
    parts.addAll(file("metadata.json", METADATA.formatted(UUID, versionsFrom(version))));
    parts.addAll(file("extension.js", ShellExtension.source(version)));
    List<String> lines = new ArrayList<>();
    if (!parts.isEmpty()) {
      lines.add("Belfry's extension for GNOME Shell " + version + ", which reads no titles");
    }
    String item = "'" + UUID + "'";
    for (ChangedKey change :
        List.of(
            new ChangedKey(key("enabled-extensions"), How.ADD_ITEM, item),
            new ChangedKey(key("disabled-extensions"), How.REMOVE_ITEM, item))) {
      for (Need need : change.to(PURPOSE).needs(desk)) {
        parts.add(need);
        lines.addAll(change.lines());
      }
    }
    if (parts.isEmpty()) {
      return List.of();
    }
    Map<String, String> loaded = askShell();
    boolean runsAtOnce = !loaded.isEmpty() && loaded.getOrDefault("error", "").isEmpty();
    String afterwards = runsAtOnce ? "" : AFTERWARDS;
    return List.of(new Need(PURPOSE, directory(), new Together(lines, parts, afterwards)));
  }

  /** Turning that key off would also start the user's other extensions, so it is their choice. */
  private static List<Need> allOffAdvice(Desk desk) {
    if (!ALL_OFF.get().equals("true")) {
      return List.of();
    }
    String reason = "you have turned all extensions off; to turn them on, run";
    return Setting.advice(
            GnomeKey.database(), PURPOSE, reason, "gsettings set " + ALL_OFF + " false")
        .needs(desk);
  }

  /** A file that an earlier setup wrote is replaced, and one that the user has edited is not. */
  private static List<Need> file(String name, String contents) {
    Path file = directory().resolve(name);
    String now = SettingsFiles.contents(file);
    if (now.equals(contents)) {
      return List.of();
    }
    String earlier = new Receipts().wroteWhole(file, now) ? now : "";
    return List.of(new Need(PURPOSE, file, new AddedFile(contents, earlier)));
  }

  private static String versionsFrom(int version) {
    int last =
        version < ShellExtension.FIRST_WITH_MODULES
            ? ShellExtension.FIRST_WITH_MODULES - 1
            : version + VERSIONS_AHEAD;
    return IntStream.rangeClosed(version, last)
        .mapToObj(n -> "\"" + n + "\"")
        .collect(joining(", "));
  }

  private static Path directory() {
    return UserPaths.allData().resolve("gnome-shell/extensions").resolve(UUID);
  }

  private static GnomeKey key(String name) {
    return new GnomeKey("org.gnome.shell", name);
  }
}
