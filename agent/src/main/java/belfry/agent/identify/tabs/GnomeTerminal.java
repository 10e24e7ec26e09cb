package belfry.agent.identify.tabs;

import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.TabbedTerminal;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * GNOME Terminal, through the search provider that it offers to GNOME Shell.
 *
 * <p>It does not say which window holds a tab. But a search for nothing lists every tab, window by
 * window in the order of their last focus, and each window tells the position of its front tab. So
 * we know the one tab that has the keyboard, and every other counts as hidden. A hidden tab's
 * window follows from its place in the list, unless the sizes of the windows leave that open.
 */
final class GnomeTerminal implements TabbedTerminal {
  private static final String SEARCH_PATH = "/org/gnome/Terminal/SearchProvider";
  private static final String SEARCH = "org.gnome.Shell.SearchProvider2";

  /** {@code front} is the position of its front tab, from 0. */
  private record Window(int id, int front, boolean hasSeveralTabs) {
    int fewestTabs() {
      return hasSeveralTabs ? Math.max(2, front + 1) : 1;
    }
  }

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
    try (TerminalBus bus = open(terminal, leader, ANSWER_MILLIS)) {
      List<?> tabs = listTabs(terminal, bus);
      // The list comes backwards.
      int position = tabs.size() - 1 - tabs.indexOf(idOf(leader));
      int focused = desktop.focusedWindow();
      if (windows.contains(focused)
          && describe(focused, bus).filter(window -> window.front() == position).isPresent()) {
        return new View(focused, true, Sight.ACTIVE);
      }
      List<Window> inOrder = new ArrayList<>();
      for (int window : desktop.byLastFocus(terminal)) {
        describe(window, bus).ifPresent(inOrder::add);
      }
      return new View(holderOf(position, tabs.size(), inOrder), false, Sight.HIDDEN);
    }
  }

  /** GNOME Terminal also asks for its window to be raised, which the desktop may refuse. */
  @Override
  public void select(int terminal, int leader) throws IOException {
    try (TerminalBus bus = open(terminal, leader, SELECT_MILLIS)) {
      bus.call(SEARCH_PATH, SEARCH, "ActivateResult", "s as u", idOf(leader), List.of(), 0);
    }
  }

  @Override
  public void check(int terminal, int leader) throws IOException {
    try (TerminalBus bus = open(terminal, leader, SELECT_MILLIS)) {
      listTabs(terminal, bus);
    }
  }

  /** Newer versions leave out an idle tab that has no title, which would shift every position. */
  private List<?> listTabs(int terminal, TerminalBus bus) throws IOException {
    Object found = bus.call(SEARCH_PATH, SEARCH, "GetInitialResultSet", "as", List.of(""));
    List<String> all = processes.sessionsOf(terminal).stream().map(this::idOf).toList();
    if (found instanceof List<?> tabs && tabs.containsAll(all)) {
      return tabs;
    }
    throw new IOException(
        "it lists only tabs that have a title, so let your shell give every tab one");
  }

  /** Empty for a window that has no tabs at all, such as the preferences. */
  private Optional<Window> describe(int window, TerminalBus bus) throws IOException {
    String path = desktop.busPathOf(window);
    if (!path.matches("/org/gnome/Terminal/window/\\d{1,9}")) {
      return Optional.empty();
    }
    // An action has whether it is enabled, a type, and a state that is a variant in an array.
    if (bus.call(path, "org.gtk.Actions", "Describe", "s", "active-tab") instanceof List<?> action
        && action.get(2) instanceof List<?> state
        && state.get(0) instanceof List<?> variant
        && variant.get(0) instanceof Integer front) {
      return Optional.of(new Window(window, front, action.get(0).equals(1)));
    }
    throw new IOException("GNOME Terminal does not tell its front tab");
  }

  /**
   * The tabs that we cannot account for may be in any window that has several. A window is known to
   * hold a position if it does so wherever those are. Returns 0 if none is.
   *
   * <p>Take five tabs in two windows that each have at least two. The first window then holds
   * positions 0 and 1, and the second holds 3 and 4. Position 2 may be in either.
   */
  private static int holderOf(int position, int tabs, List<Window> windows) {
    int spare = tabs - windows.stream().mapToInt(Window::fewestTabs).sum();
    int start = 0;
    for (int i = 0; i < windows.size(); i++) {
      int end = start + windows.get(i).fewestTabs();
      int latestStart = start + (haveRoom(windows.subList(0, i)) ? spare : 0);
      int earliestEnd = end + (haveRoom(windows.subList(i + 1, windows.size())) ? 0 : spare);
      if (latestStart <= position && position < earliestEnd) {
        return windows.get(i).id();
      }
      start = end;
    }
    return 0;
  }

  private static boolean haveRoom(List<Window> windows) {
    return windows.stream().anyMatch(Window::hasSeveralTabs);
  }

  /** A tab's path on the bus ends with its id, in which each dash has become an underscore. */
  private String idOf(int leader) {
    return Text.lastPart(processes.variable(leader, "GNOME_TERMINAL_SCREEN")).replace('_', '-');
  }

  private TerminalBus open(int terminal, int leader, int millis) throws IOException {
    return buses.open(processes.variable(leader, "GNOME_TERMINAL_SERVICE"), terminal, millis);
  }
}
