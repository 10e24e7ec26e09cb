package belfry.agent.identify.tabs;

import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.TabbedTerminal;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import java.io.IOException;
import java.util.List;

/**
 * GNOME Terminal, through the search provider that it offers to GNOME Shell.
 *
 * <p>It does not say which window holds a tab. But a search for nothing lists every tab, and that
 * list ends with the tabs of the window that last had the focus, from right to left. Each window
 * also tells the position of its front tab. So we can tell the one tab that has the keyboard, and
 * every other counts as hidden.
 */
final class GnomeTerminal implements TabbedTerminal {
  private static final String SEARCH_PATH = "/org/gnome/Terminal/SearchProvider";
  private static final String SEARCH = "org.gnome.Shell.SearchProvider2";

  private final ProcessTable processes;
  private final DesktopQuestions desktop;
  private final TerminalBus.Opener buses;

  GnomeTerminal(ProcessTable processes, DesktopQuestions desktop, TerminalBus.Opener buses) {
    this.processes = processes;
    this.desktop = desktop;
    this.buses = buses;
  }

  @Override
  public boolean isCalled(String processName) {
    return processName.equals("gnome-terminal-server");
  }

  @Override
  public View find(int terminal, int leader) throws IOException {
    List<Integer> windows = desktop.windowsOf(terminal);
    if (windows.isEmpty()) {
      throw new IOException("the desktop does not tell of its windows");
    }
    int focused = desktop.focusedWindow();
    if (windows.contains(focused) && isInFrontOf(focused, terminal, leader)) {
      return new View(focused, true, Sight.ACTIVE);
    }
    // Windows without tabs open in the same order as their ttys, unless a tab was dragged out.
    int guess = WindowOrder.match(processes.sessionsOf(terminal), leader, windows);
    return new View(guess, false, Sight.HIDDEN);
  }

  /** GNOME Terminal also asks for its window to be raised, which the desktop may refuse. */
  @Override
  public void select(int terminal, int leader) throws IOException {
    try (TerminalBus bus = open(terminal, leader, SELECT_MILLIS)) {
      bus.call(SEARCH_PATH, SEARCH, "ActivateResult", "s as u", idOf(leader), List.of(), 0);
    }
  }

  private boolean isInFrontOf(int focusedWindow, int terminal, int leader) throws IOException {
    String path = desktop.busPathOf(focusedWindow);
    if (!path.matches("/org/gnome/Terminal/window/\\d{1,9}")) {
      return false;
    }
    try (TerminalBus bus = open(terminal, leader, ANSWER_MILLIS)) {
      Object found = bus.call(SEARCH_PATH, SEARCH, "GetInitialResultSet", "as", List.of(""));
      Object action = bus.call(path, "org.gtk.Actions", "Describe", "s", "active-tab");
      if (!(found instanceof List<?> tabs && tabs.contains(idOf(leader)))) {
        throw new IOException("GNOME Terminal does not list the tab");
      }
      int position = tabs.size() - 1 - tabs.indexOf(idOf(leader));
      // An action's description ends with its state, which is a variant in an array.
      return action instanceof List<?> parts && parts.contains(List.of(List.of(position)));
    }
  }

  /** A tab's path on the bus ends with its id, in which each dash has become an underscore. */
  private String idOf(int leader) {
    return Text.lastPart(processes.variable(leader, "GNOME_TERMINAL_SCREEN")).replace('_', '-');
  }

  private TerminalBus open(int terminal, int leader, int millis) throws IOException {
    return buses.open(processes.variable(leader, "GNOME_TERMINAL_SERVICE"), terminal, millis);
  }
}
