package belfry.bellctl.setup;

import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Belfry's own settings for a desk, and its start at each login. A choice that was made already
 * stands.
 */
public final class OwnSettings {
  public static final String NAME = "belfry";

  private static final String AT_LOGIN = "start Belfry at each login";

  private OwnSettings() {}

  static List<Integration> all() {
    return List.of(
        Integration.of(NAME, () -> true, desk -> settings(), ""),
        Integration.of("login", () -> true, OwnSettings::start, ""));
  }

  private static List<Need> settings() {
    List<Need> needs = new ArrayList<>();
    String[] flags =
        Stream.of("signatures", "+typing")
            .filter(
                flag ->
                    !SettingsFiles.has(UserPaths.config().resolve("xbelld.conf"), setting(flag))
                        && !SettingsFiles.has(
                            UserPaths.systemConfig().resolve("xbelld.conf"), setting(flag)))
            .toArray(String[]::new);
    if (flags.length > 0) {
      needs.add(
          new Need(
              Stream.of(flags)
                  .map(
                      flag ->
                          flag.equals("signatures")
                              ? "give each command a tune"
                              : "silence bells that answer a key")
                  .collect(Collectors.joining(" and ")),
              UserPaths.config().resolve("xbelld.conf"),
              new AddedLines(Syntax.XBELLD, flags)));
    }
    needs.addAll(
        Need.unless(
            setting("quiet-in-calls"),
            "be quiet during a call",
            UserPaths.config().resolve("soundd.conf"),
            new AddedLines(Syntax.PLAIN, "quiet-in-calls")));
    return needs;
  }

  /** Matches a line that turns that switch on or off. A tone is chosen in place of signatures. */
  private static String setting(String name) {
    return "^[-+]*("
        + (name.equals("signatures") ? "signatures|tone" : name.replace("+", ""))
        + ")\\b";
  }

  /** sway, i3 and a plain X session read no autostart entries. */
  private static List<Need> start(Desk desk) {
    Path config = UserPaths.allConfig();
    Path home = UserPaths.home();
    if (Files.exists(
        config.resolve("systemd/user/graphical-session.target.wants/xbelld.service"))) {
      return List.of();
    }
    String command = desk.agent() + " -standby";
    List<Need> needs = new ArrayList<>();
    if (!hasAutostartEntry()) {
      needs.add(
          new Need(
              AT_LOGIN,
              config.resolve("autostart/belfry.desktop"),
              new AddedFile(
                  """
          [Desktop Entry]
          Type=Application
          Name=Belfry
          Exec=AGENT -nofork -standby
          TryExec=AGENT
          NoDisplay=true
          """
                      .replace("AGENT", desk.agent()))));
    }
    for (String manager : List.of("sway", "i3")) {
      Path file =
          SettingsFiles.firstExisting(
              config.resolve(manager + "/config"), home.resolve("." + manager + "/config"));
      String line = (manager.equals("i3") ? "exec --no-startup-id " : "exec ") + command;
      if (Files.exists(file)) {
        needs.addAll(Need.unless("xbelld", AT_LOGIN, file, new AddedLines(Syntax.PLAIN, line)));
      } else if (OwnProcesses.has(manager)) {
        needs.add(
            new Need(
                AT_LOGIN,
                file,
                new Advice("a new file would hide the system's; copy that one, and add", line)));
      }
    }
    for (Path script : List.of(home.resolve(".xsession"), home.resolve(".xinitrc"))) {
      if (Files.exists(script)) {
        needs.addAll(
            Need.unless(
                "xbelld|session\\b|startplasma|startxfce|startlx|\\b(i3|dex)\\b",
                AT_LOGIN,
                script,
                new Advice("the line must come before your window manager", command)));
      }
    }
    return needs;
  }

  private static boolean hasAutostartEntry() {
    return Stream.of(
            (UserPaths.allConfig() + ":" + UserPaths.environment("XDG_CONFIG_DIRS", "/etc/xdg"))
                .split(":", -1))
        .anyMatch(directory -> Files.exists(Path.of(directory, "autostart/belfry.desktop")));
  }
}
