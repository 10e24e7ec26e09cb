package belfry.bellctl.doctor;

import belfry.bellctl.setup.GnomeExtension;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.v1.AgentStatus;
import belfry.v1.Finding;
import java.util.Optional;

/** Says why an agent on Wayland cannot tell which window has the focus, nor go to a window. */
public final class WindowChecks {
  private static final String LINK = "windows";
  private static final String LOSS =
      "the focus is not known, and bellctl focus cannot reach a window, ";

  private WindowChecks() {}

  /** Returns nothing if the agent knows the windows. A limit that has no cure has no remedy. */
  public static Optional<Finding> find(AgentStatus agent) {
    return switch (agent.getWindowsUnknown()) {
      case WINDOWS_UNKNOWN_UNSPECIFIED, UNRECOGNIZED -> Optional.empty();
      case WINDOWS_UNKNOWN_GNOME -> Optional.of(examineExtension());
      case WINDOWS_UNKNOWN_KDE -> Optional.of(unheard("KWin's script"));
      case WINDOWS_UNKNOWN_ELSEWHERE ->
          Optional.of(
              Findings.of(
                  LOSS
                      + "since that needs GNOME, KDE or sway;"
                      + " both work for a terminal that runs on Xwayland",
                  ""));
    };
  }

  static void examine(AgentStatus agent, Diagnosis diagnosis) {
    Optional<Finding> found = find(agent);
    if (!agent.getWayland()) {
      diagnosis.limit(LINK, LOSS + "since the agent was not started in this Wayland session");
    } else if (found.isEmpty()) {
      diagnosis.pass(LINK, "the agent knows which window has the focus, and can go to a window");
    } else if (found.get().getRemedy().isEmpty()) {
      diagnosis.limit(LINK, found.get().getProblem());
    } else {
      diagnosis.fail(LINK, found.get());
    }
  }

  private static Finding examineExtension() {
    if (GnomeExtension.isShellTooOld()) {
      return Findings.of(LOSS + "since " + GnomeExtension.TOO_OLD, "");
    }
    if (GnomeExtension.ALL_OFF.get().equals("true")) {
      return Findings.of(
          LOSS + "since GNOME's user extensions are turned off",
          "gsettings set " + GnomeExtension.ALL_OFF + " false");
    }
    if (GnomeExtension.lacksSetup()) {
      return Findings.of(
          LOSS + "since Belfry's GNOME extension is not installed, not enabled or out of date",
          "bellctl setup --yes gnome");
    }
    var loaded = GnomeExtension.askShell();
    String error = Text.printable(loaded.getOrDefault("error", ""));
    if (!error.isEmpty()) {
      return Findings.of(
          LOSS + "since Belfry's GNOME extension failed at this login: " + error,
          "gnome-session-quit --logout    # and log in again; if it still fails, please report it");
    }
    if (loaded.isEmpty()) {
      return Findings.of(
          LOSS + "until a new login loads Belfry's GNOME extension",
          "gnome-session-quit --logout    # and log in again");
    }
    return unheard("Belfry's GNOME extension");
  }

  private static Finding unheard(String script) {
    return Findings.of(
        LOSS + "since the agent does not hear " + script + " on the session's D-Bus",
        "xbelld -replace    # in a terminal of this desktop; it needs the package libdbus-1-3");
  }
}
