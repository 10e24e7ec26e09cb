package belfry.bellctl.doctor;

import belfry.bellctl.setup.OwnProcesses;
import belfry.common.Programs;
import belfry.common.options.Findings;
import java.util.Map;
import java.util.Optional;

/**
 * The bell that GNOME and its relatives play themselves. On X it only doubles ours. On Wayland it
 * is also the only bell of native programs, which we cannot hear, so there it must stay on.
 */
record DesktopBell(String program, String schema) {
  private static final String GNOME = "org.gnome.desktop.wm.preferences";
  private static final String KEY = "audible-bell";

  private static final Map<String, String> SCHEMAS =
      Map.of(
          "metacity", GNOME,
          "mutter", GNOME,
          "gnome-shell", GNOME,
          "budgie-wm", GNOME,
          "gala", GNOME,
          "marco", "org.mate.Marco.general",
          "cinnamon", "org.cinnamon.desktop.wm.preferences");

  static Optional<DesktopBell> of(String program) {
    return Optional.ofNullable(SCHEMAS.get(program))
        .map(schema -> new DesktopBell(program, schema));
  }

  static void examineOnWayland(Diagnosis diagnosis) {
    SCHEMAS.keySet().stream()
        .filter(OwnProcesses::has)
        .flatMap(program -> of(program).stream())
        .forEach(bell -> bell.judgeOnWayland(bell.is(false), diagnosis));
  }

  /** False for both values if gsettings is missing, or does not know the setting. */
  boolean is(boolean on) {
    return Programs.output("gsettings", "get", schema, KEY).strip().equals(Boolean.toString(on));
  }

  String commandToSet(boolean on) {
    return "gsettings set " + schema + " " + KEY + " " + on;
  }

  void judgeOnWayland(boolean isOff, Diagnosis diagnosis) {
    if (isOff) {
      diagnosis.fail(
          "compositor",
          Findings.of(
              program
                  + "'s own bell is off, so native programs that have no hook, such as GNOME Terminal, ring unheard",
              commandToSet(true)));
    } else {
      diagnosis.pass(
          "compositor",
          program
              + " plays the bells of native programs, which we cannot hear, so leave its "
              + KEY
              + " on; Xwayland's programs ring both its bell and ours");
    }
  }
}
