package belfry.bellctl.doctor;

import belfry.agent.identify.process.ProcessTable;
import belfry.bellctl.setup.GnomeTerminalSettings;
import belfry.bellctl.setup.OwnProcesses;
import belfry.common.dbus.Bus;
import belfry.common.options.Findings;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Says why the tabs of a running terminal cannot be told apart or reached. */
final class TabChecks {
  private static final String LINK = "tabs";
  private static final String LOSS = "bellctl focus reaches the window and not the tab, since ";
  private static final ProcessTable PROCESSES = ProcessTable.SYSTEM;
  private static final Bus.Service PROVIDER =
      new Bus.Service(
          "org.gnome.Terminal",
          "/org/gnome/Terminal/SearchProvider",
          "org.gnome.Shell.SearchProvider2");

  /** Terminals that have tabs, and no way for us to ask about them. */
  private static final Set<String> UNASKED =
      Set.of(
          "kgx",
          "ptyxis-agent",
          "xfce4-terminal",
          "tilix",
          "mate-terminal",
          "lxterminal",
          "terminator",
          "ghostty",
          "wezterm-gui");

  private TabChecks() {}

  static void examine(Diagnosis diagnosis) {
    Set<String> limits = new TreeSet<>();
    for (int pid : OwnProcesses.all()) {
      String name = PROCESSES.name(pid);
      List<Integer> tabs = PROCESSES.sessionsOf(pid);
      if (name.equals("gnome-terminal-server") && !tabs.isEmpty()) {
        examineGnomeTerminal(diagnosis);
      } else if (name.equals("kitty") && tabs.size() > 1 && !hasSocket(tabs.get(0))) {
        limits.add(
            "kitty's remote control has no socket; to allow it, put"
                + " \"allow_remote_control socket-only\" and"
                + " \"listen_on unix:${XDG_RUNTIME_DIR}/kitty\" in kitty.conf");
      } else if (UNASKED.contains(name) && tabs.size() > 1) {
        limits.add(name + " cannot be asked about its tabs");
      }
    }
    limits.forEach(reason -> diagnosis.limit(LINK, LOSS + reason));
  }

  private static void examineGnomeTerminal(Diagnosis diagnosis) {
    if (GnomeTerminalSettings.SEARCH.get().equals("false")) {
      diagnosis.fail(
          LINK,
          Findings.of(
              LOSS + "GNOME Terminal's search provider is off",
              "bellctl setup --yes gnome-terminal    # then " + GnomeTerminalSettings.AFTERWARDS));
    } else if (!answersASearch()) {
      diagnosis.limit(
          LINK, LOSS + "GNOME Terminal does not answer; " + GnomeTerminalSettings.AFTERWARDS);
    } else {
      diagnosis.pass(LINK, "GNOME Terminal can be asked about its tabs");
    }
  }

  private static boolean answersASearch() {
    try (Bus bus = Bus.session()) {
      bus.call(PROVIDER, "GetInitialResultSet", "as", List.of(""));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean hasSocket(int leader) {
    return PROCESSES.variable(leader, "KITTY_LISTEN_ON").startsWith("unix:");
  }
}
