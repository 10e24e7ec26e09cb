package belfry.bellctl.setup;

import belfry.common.dbus.Bus;
import belfry.common.paths.SilentBell;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What KDE needs for its bells to reach the agent. KWin and Konsole each play their own, and each
 * is given the {@link SilentBell} for it.
 */
public final class KdeBell {
  /** Whether KWin has a bell for native programs. It has one from version 6.3, on a GPU. */
  public enum Kwin {
    NOT_RUNNING,
    WITHOUT_BELL,
    WITH_BELL
  }

  private static final Bus.Service EFFECTS =
      new Bus.Service("org.kde.KWin", "/Effects", "org.kde.kwin.Effects");
  private static final String PURPOSE = "have Belfry play KWin's bell while the agent runs";
  private static final String KONSOLE_SOUND = "belfry-konsole.wav";
  private static final String ANY_EVENT = "^\\[Event/Bell";

  private KdeBell() {}

  public static Kwin askKwin() {
    try (Bus bus = Bus.session()) {
      boolean loaded = bus.call(EFFECTS, "isEffectLoaded", "s", "systembell").equals(List.of(1));
      return loaded ? Kwin.WITH_BELL : Kwin.WITHOUT_BELL;
    } catch (IOException noKwin) {
      return Kwin.NOT_RUNNING;
    }
  }

  /**
   * What a KWin that has a bell still needs. libcanberra looks for a theme's sounds in the user's
   * directory first, so the link needs no change of theme.
   */
  public static List<Need> kwinNeeds() {
    Path access = config("kaccessrc");
    if (value(access, "Bell", "SystemBell").orElse("").equals("false")
        || value(access, "Bell", "ArtsBell").orElse("").equals("true")) {
      String reason = "the bell is off or has a sound of your own; [Bell] needs";
      Advice advice = new Advice(reason, List.of("SystemBell=true", "ArtsBell=false"));
      return List.of(new Need(PURPOSE, access, advice));
    }
    String theme =
        value(config("kdeglobals"), "Sounds", "Theme")
            .filter(name -> name.matches("\\w[\\w .+@-]*"))
            .orElse("ocean");
    return AddedLink.needs(SilentBell.sounds().resolve(theme + "/stereo/bell.wav"), PURPOSE);
  }

  static List<Need> needs(Desk desk) {
    Kwin kwin = askKwin();
    if (kwin == Kwin.WITHOUT_BELL && desk.isWayland()) {
      String reason =
          "KWin has a bell only from version 6.3 and on a GPU, so here a native terminal with no hook, such as GNOME Terminal, cannot be heard";
      return List.of(new Need(PURPOSE, config("kwinrc"), Advice.limit(reason)));
    }
    return kwin == Kwin.WITH_BELL ? kwinNeeds() : List.of();
  }

  static boolean isHeard() {
    return askKwin() == Kwin.WITH_BELL && kwinNeeds().isEmpty() && SilentBell.hasDriver();
  }

  /** Konsole's bell is a KDE notification. Since version 24, that cannot run a command. */
  static List<Need> konsoleNeeds(Desk desk) {
    Path file = config("konsole.notifyrc");
    if (!Versions.isAtLeast("konsole", "24")) {
      return konsoleEvents(file, "Execute", "belfry-ring --class konsole", ANY_EVENT).needs(desk);
    }
    if (value(config("kdeglobals"), "Sounds", "Enable").orElse("").equals("false")) {
      Advice advice =
          new Advice("notification sounds are off; [Sounds] needs", List.of("Enable=true"));
      return List.of(new Need(Need.TO_RING, config("kdeglobals"), advice));
    }
    // Events that were written for an older Konsole are no conflict, since later keys win.
    String conflict = SettingsFiles.has(file, "belfry-ring") ? "^Sound=" : ANY_EVENT;
    Setting events = konsoleEvents(file, "Sound", KONSOLE_SOUND, conflict).doneIf(KONSOLE_SOUND);
    List<Need> needs = new ArrayList<>(events.needs(desk));
    needs.addAll(AddedLink.needs(SilentBell.sounds().resolve(KONSOLE_SOUND), Need.TO_RING));
    needs.addAll(AddedLink.driverNeeds(file, Need.TO_RING));
    return needs;
  }

  /** Each of KDE's actions takes its argument from a key of the same name. */
  private static LinesSetting konsoleEvents(
      Path file, String action, String argument, String conflict) {
    String key = action + "=" + argument;
    return LinesSetting.append(
            file,
            Syntax.PLAIN,
            "[Event/BellVisible]",
            "Action=" + action,
            key,
            "[Event/BellInvisible]",
            "Action=Popup|" + action,
            key)
        .conflictsWith(
            conflict,
            "it has Bell events of its own; each needs |" + action + " after its Action, and",
            key);
  }

  /** The last value of a key wins. */
  private static Optional<String> value(Path file, String group, String key) {
    return SettingsFiles.section(file, group).stream()
        .filter(line -> line.startsWith(key + "="))
        .map(line -> line.substring(key.length() + 1))
        .reduce((earlier, later) -> later);
  }

  private static Path config(String name) {
    return UserPaths.allConfig().resolve(name);
  }
}
