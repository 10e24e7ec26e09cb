package belfry.bellctl.setup;

import java.util.List;

/** Turns on GNOME Terminal's search provider, by which the agent finds and selects its tabs. */
public final class GnomeTerminalSettings {
  /** It is off by default in version 3.46, and read only when the terminal's server starts. */
  public static final GnomeKey SEARCH =
      new GnomeKey("org.gnome.Terminal.Legacy.Settings", "shell-integration-enabled");

  public static final String AFTERWARDS =
      "close all of GNOME Terminal's windows, and start it again";

  private static final String PURPOSE =
      "tell GNOME Terminal's tabs apart and go to one, which also lets GNOME's search list their titles";

  private GnomeTerminalSettings() {}

  static List<Need> needs(Desk desk) {
    if (!SEARCH.get().equals("false")) {
      return List.of();
    }
    ChangedKey change = new ChangedKey(SEARCH, ChangedKey.How.SET, "true");
    Together asked = new Together(change.lines(), change.to(PURPOSE).needs(desk), AFTERWARDS);
    return List.of(new Need(PURPOSE, GnomeKey.database(), asked));
  }
}
