package belfry.bellctl.setup;

import static belfry.bellctl.setup.LinesSetting.append;

import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Starts the agent at each login. Most desktops run an autostart entry. sway, i3 and a plain X
 * session do not, so each of those needs a line in its own file.
 */
final class StartAtLogin {
  static final String NAME = "login";

  private static final String PURPOSE = "start Belfry at each login";

  private static final String ENTRY_FILE = "autostart/belfry.desktop";
  private static final String ENTRY =
      """
      [Desktop Entry]
      Type=Application
      Name=Belfry
      Exec=xbelld -nofork -standby
      TryExec=xbelld
      NoDisplay=true
      """;

  /** Matches a line of an X session's script that starts the agent, or something else that will. */
  private static final String STARTS_AGENT =
      "xbelld|session\\b|startplasma|startxfce|startlx|\\b(i3|dex)\\b";

  private StartAtLogin() {}

  static Integration row() {
    return Integration.of(NAME, () -> true, StartAtLogin::needs, "");
  }

  private static List<Need> needs(Desk desk) {
    if (Files.exists(config("systemd/user/graphical-session.target.wants/xbelld.service"))) {
      return List.of();
    }
    return Setting.allOf(
            autostartEntry(),
            windowManager("sway", "exec xbelld -standby"),
            windowManager("i3", "exec --no-startup-id xbelld -standby"),
            sessionScript(".xsession"),
            sessionScript(".xinitrc"))
        .needs(desk);
  }

  private static Setting autostartEntry() {
    boolean exists =
        Stream.concat(Stream.of(UserPaths.allConfig()), SettingsFiles.systemDirectories())
            .anyMatch(directory -> Files.exists(directory.resolve(ENTRY_FILE)));
    return exists ? Setting.NONE : Setting.wholeFile(config(ENTRY_FILE), PURPOSE, ENTRY);
  }

  private static Setting windowManager(String name, String line) {
    Path file =
        SettingsFiles.firstExisting(UserPaths.home().resolve("." + name + "/config"))
            .orElse(config(name + "/config"));
    if (Files.exists(file)) {
      return append(file, Syntax.PLAIN, line).to(PURPOSE).doneIf("xbelld");
    }
    if (OwnProcesses.has(name)) {
      return Setting.advice(
          file, PURPOSE, "a new file would hide the system's; copy that one, and add", line);
    }
    return Setting.NONE;
  }

  /** The script ends by running the window manager, so a line at its end would come too late. */
  private static Setting sessionScript(String name) {
    Path script = UserPaths.home().resolve(name);
    if (!Files.exists(script)) {
      return Setting.NONE;
    }
    return Setting.advice(
            script, PURPOSE, "the line must come before your window manager", "xbelld -standby")
        .unless(script, STARTS_AGENT);
  }

  private static Path config(String name) {
    return UserPaths.allConfig().resolve(name);
  }
}
