package belfry.bellctl.doctor;

import belfry.agent.identify.place.TabbedTerminal;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.identify.tabs.TabbedTerminals;
import belfry.bellctl.setup.GnomeTerminalSettings;
import belfry.common.Failure;
import belfry.common.options.Findings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/**
 * Says why the tabs of a running terminal cannot be told apart or reached. It asks each terminal in
 * the way that the agent does.
 *
 * @param gnomeSearchIsOff whether the setting that we need of GNOME Terminal is off
 */
record TabChecks(
    ProcessTable processes, List<TabbedTerminal> terminals, BooleanSupplier gnomeSearchIsOff) {
  private static final String LINK = "tabs";
  private static final String LOSS = "bellctl focus reaches the window and not the tab, since ";
  private static final String GNOME_TERMINAL = "gnome-terminal-server";

  /** What may make a terminal answer. */
  private static final Map<String, String> ADVICE =
      Map.of(
          GNOME_TERMINAL,
          "; " + GnomeTerminalSettings.AFTERWARDS,
          "kitty",
          "; to allow it, put \"allow_remote_control socket-only\" and"
              + " \"listen_on unix:${XDG_RUNTIME_DIR}/kitty\" in kitty.conf");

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

  static TabChecks ofSystem() {
    return new TabChecks(
        ProcessTable.SYSTEM,
        TabbedTerminals.toCheck(ProcessTable.SYSTEM),
        () -> GnomeTerminalSettings.SEARCH.get().equals("false"));
  }

  /** Gives one result for each kind of terminal among those processes. */
  void examine(List<Integer> pids, Diagnosis diagnosis) {
    Map<String, Optional<String>> obstacles = new TreeMap<>();
    for (int pid : pids) {
      String name = processes.name(pid);
      List<Integer> tabs = processes.sessionsOf(pid);
      // A lone tab is reached with its window. But all of GNOME Terminal's share one process.
      if (tabs.size() < (name.equals(GNOME_TERMINAL) ? 1 : 2)) {
        continue;
      }
      if (UNASKED.contains(name)) {
        obstacles.put(name, Optional.of(name + " cannot be asked about its tabs"));
      }
      for (TabbedTerminal terminal : terminals) {
        if (terminal.isCalled(name) && obstacles.getOrDefault(name, Optional.empty()).isEmpty()) {
          obstacles.put(name, obstacleIn(terminal, pid, tabs));
        }
      }
    }
    obstacles.forEach((name, obstacle) -> judge(name, obstacle, diagnosis));
  }

  /** One tab that is told of is enough, since another may be closing just now. */
  private Optional<String> obstacleIn(TabbedTerminal terminal, int pid, List<Integer> tabs) {
    String reason = "";
    for (int leader : tabs.subList(0, Math.min(2, tabs.size()))) {
      try {
        terminal.check(pid, leader);
        return Optional.empty();
      } catch (IOException e) {
        reason = Failure.reason(e);
      }
    }
    String name = processes.name(pid);
    return Optional.of(
        name + " does not tell of its tabs (" + reason + ")" + ADVICE.getOrDefault(name, ""));
  }

  private void judge(String name, Optional<String> obstacle, Diagnosis diagnosis) {
    if (obstacle.isEmpty()) {
      diagnosis.pass(LINK, name + " can be asked about its tabs");
    } else if (name.equals(GNOME_TERMINAL) && gnomeSearchIsOff.getAsBoolean()) {
      diagnosis.fail(
          LINK,
          Findings.of(
              LOSS + "GNOME Terminal's search provider is off",
              "bellctl setup --yes gnome-terminal    # then " + GnomeTerminalSettings.AFTERWARDS));
    } else {
      diagnosis.limit(LINK, LOSS + obstacle.get());
    }
  }
}
