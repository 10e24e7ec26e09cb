package belfry.bellctl.setup;

import belfry.common.paths.SilentBell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What GNOME needs for its bell to reach the agent: a sound theme whose bell is the {@link
 * SilentBell}, and which inherits all else from the user's own theme.
 *
 * <p>Choosing an alert sound in GNOME's settings replaces the theme. GNOME then plays its own bell
 * again, until setup is run once more and inherits from the new choice.
 */
public final class GnomeBell {
  public static final GnomeKey EVENT_SOUNDS =
      new GnomeKey("org.gnome.desktop.sound", "event-sounds");

  private static final GnomeKey THEME = new GnomeKey("org.gnome.desktop.sound", "theme-name");
  private static final GnomeKey AUDIBLE =
      new GnomeKey("org.gnome.desktop.wm.preferences", "audible-bell");
  private static final String OURS = "'" + SilentBell.GNOME_THEME + "'";
  private static final String PURPOSE = "have Belfry play GNOME's bell while the agent runs";

  private GnomeBell() {}

  public static boolean hasOurTheme() {
    return themeNeeds().isEmpty();
  }

  /** Whether GNOME's bell makes no sound while an agent runs, though it is on. */
  public static boolean isQuiet() {
    return EVENT_SOUNDS.get().equals("false") || (hasOurTheme() && SilentBell.hasDriver());
  }

  /** Whether GNOME is running, with all that it needs on Wayland. */
  static boolean isHeard() {
    return OwnProcesses.has("gnome-shell") && needs(new Desk("", "", true)).isEmpty();
  }

  /** On X we hear a bell that GNOME does not play, so there the bell may stay off. */
  static List<Need> needs(Desk desk) {
    List<Need> needs = new ArrayList<>(themeNeeds());
    if (!desk.isWayland()) {
      return needs;
    }
    String purpose = "let native programs ring";
    if (AUDIBLE.get().equals("false")) {
      needs.addAll(new ChangedKey(AUDIBLE, ChangedKey.How.SET, "true").to(purpose).needs(desk));
    }
    if (EVENT_SOUNDS.get().equals("false")) {
      String reason = "event sounds are off, and this would turn on all of them";
      Advice advice = new Advice(reason, List.of("gsettings set " + EVENT_SOUNDS + " true"));
      needs.add(new Need(purpose, GnomeKey.database(), advice));
    }
    needs.addAll(AddedLink.driverNeeds(SilentBell.gnomeIndex(), PURPOSE));
    return needs;
  }

  private static List<Need> themeNeeds() {
    Path index = SilentBell.gnomeIndex();
    String chosen = THEME.get();
    String earlier = chosen.replace("'", "");
    if (!earlier.matches("[\\w.+@-]*")) {
      String reason = "no theme can inherit from one with the name " + chosen;
      return List.of(new Need(PURPOSE, index, new Advice(reason, List.of())));
    }
    List<Need> parts = new ArrayList<>();
    List<String> shown = new ArrayList<>();
    String written = SettingsFiles.contents(index);
    String wanted = indexInheriting(chosen.equals(OURS) ? "" : earlier);
    if (chosen.equals(OURS) ? written.isBlank() : !written.equals(wanted)) {
      String replaceable = new Receipts().wroteWhole(index, written) ? written : "";
      parts.add(new Need(PURPOSE, index, new AddedFile(wanted, replaceable)));
    }
    parts.addAll(AddedLink.needs(index.resolveSibling("bell-window-system.wav"), PURPOSE));
    shown.add(
        "a sound theme that keeps your sounds, and whose bell is silent while the agent listens");
    if (!chosen.equals(OURS)) {
      ChangedKey key = new ChangedKey(THEME, ChangedKey.How.SET, OURS);
      parts.add(new Need(PURPOSE, GnomeKey.database(), key));
      shown.addAll(key.lines());
    }
    return parts.isEmpty() ? parts : List.of(new Need(PURPOSE, index, new Together(shown, parts)));
  }

  /** libcanberra ignores a theme whose parent is missing. It adds the stock theme by itself. */
  private static String indexInheriting(String parent) {
    String inherits = !parent.isEmpty() && isInstalled(parent) ? "Inherits=" + parent + "\n" : "";
    return "[Sound Theme]\nName=Belfry\n" + inherits + "Directories=.\n";
  }

  private static boolean isInstalled(String theme) {
    return SilentBell.themeDirectories().stream()
        .anyMatch(sounds -> Files.exists(sounds.resolve(theme + "/index.theme")));
  }
}
