package belfry.bellctl.setup;

import belfry.common.paths.UserPaths;
import java.util.List;

/** The rows of the desktops that have settings for Belfry. */
final class DesktopSettings {
  private DesktopSettings() {}

  static List<Integration> rows() {
    Setting gnome =
        Setting.allOf(GnomeExtension::needs, GnomeBell::needs, GnomeTerminalSettings::needs);
    // The agent loads its own script into KWin, so KDE needs no setting for its windows.
    Setting kde = KdeBell::needs;
    return List.of(
        Integration.of("gnome", DesktopSettings::isGnome, gnome, ""),
        // GNOME Terminal is used on other desktops too.
        Integration.of(
            "gnome-terminal",
            () -> !isGnome() && OwnProcesses.has("gnome-terminal-server"),
            GnomeTerminalSettings::needs,
            ""),
        Integration.of("kde", () -> isCurrent("KDE"), kde, ""));
  }

  private static boolean isGnome() {
    return isCurrent("GNOME") || OwnProcesses.has("gnome-shell");
  }

  private static boolean isCurrent(String desktop) {
    return List.of(UserPaths.environment("XDG_CURRENT_DESKTOP", "").split(":", -1))
        .contains(desktop);
  }
}
