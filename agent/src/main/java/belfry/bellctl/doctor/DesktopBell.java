package belfry.bellctl.doctor;

import belfry.bellctl.setup.GnomeBell;
import belfry.bellctl.setup.GnomeKey;
import belfry.common.options.Findings;
import belfry.v1.Finding;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The bell that GNOME and its relatives play themselves. On X it only doubles ours. On Wayland it
 * is also the only bell of native programs, so there it must stay on.
 */
record DesktopBell(String program, GnomeKey key) {
  static final String GNOME_SHELL = "gnome-shell";

  private static final String GNOME = "org.gnome.desktop.wm.preferences";

  private static final Map<String, String> SCHEMAS =
      Map.of(
          "metacity", GNOME,
          "mutter", GNOME,
          "gnome-shell", GNOME,
          "budgie-wm", GNOME,
          "gala", GNOME,
          "marco", "org.mate.Marco.general",
          "cinnamon", "org.cinnamon.desktop.wm.preferences");

  static Set<String> programs() {
    return SCHEMAS.keySet();
  }

  static Optional<DesktopBell> of(String program) {
    return Optional.ofNullable(SCHEMAS.get(program))
        .map(schema -> new DesktopBell(program, new GnomeKey(schema, "audible-bell")));
  }

  /** Whether it makes a sound of its own while an agent runs. */
  boolean sounds() {
    return key.get().equals("true") && !(program.equals(GNOME_SHELL) && GnomeBell.isQuiet());
  }

  Optional<Finding> faultIfOff() {
    String problem =
        program
            + "'s own bell is off, so native programs that have no hook, such as GNOME Terminal, ring unheard";
    return key.get().equals("false")
        ? Optional.of(Findings.of(problem, commandToSet(true)))
        : Optional.empty();
  }

  String commandToSet(boolean on) {
    return "gsettings set " + key + " " + on;
  }
}
