package belfry.agent.identify.tabs;

import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.TabbedTerminal;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Konsole, over D-Bus. It calls each tab or split a session. A tab's environment names its window
 * too, but the tab may have been dragged to another since, so we look for it in each.
 */
final class Konsole implements TabbedTerminal {
  private static final String WINDOW = "org.kde.konsole.Window";
  private static final Pattern CHILD = Pattern.compile("<node name=\"(\\d{1,9})\"");

  private final ProcessTable processes;
  private final DesktopQuestions desktop;
  private final TerminalBus.Opener buses;

  Konsole(ProcessTable processes, DesktopQuestions desktop, TerminalBus.Opener buses) {
    this.processes = processes;
    this.desktop = desktop;
    this.buses = buses;
  }

  @Override
  public boolean isCalled(String processName) {
    return processName.equals("konsole");
  }

  @Override
  public View find(int terminal, int leader) throws IOException {
    try (TerminalBus bus = open(terminal, leader, ANSWER_MILLIS)) {
      int session = sessionOf(leader);
      List<String> windows = windowsOf(bus);
      String window = windowOf(session, windows, bus);
      boolean isInFront = bus.call(window, WINDOW, "currentSession", "").equals(session);
      return new View(
          WindowOrder.match(windows, window, desktop.windowsOf(terminal)),
          true,
          isInFront ? Sight.ACTIVE : Sight.HIDDEN);
    }
  }

  @Override
  public void select(int terminal, int leader) throws IOException {
    try (TerminalBus bus = open(terminal, leader, SELECT_MILLIS)) {
      int session = sessionOf(leader);
      bus.call(windowOf(session, windowsOf(bus), bus), WINDOW, "setCurrentSession", "i", session);
    }
  }

  @Override
  public void check(int terminal, int leader) throws IOException {
    try (TerminalBus bus = open(terminal, leader, SELECT_MILLIS)) {
      windowOf(sessionOf(leader), windowsOf(bus), bus);
    }
  }

  /** The paths of its windows, the oldest first. */
  private static List<String> windowsOf(TerminalBus bus) throws IOException {
    Object xml = bus.call("/Windows", "org.freedesktop.DBus.Introspectable", "Introspect", "");
    return CHILD
        .matcher(xml.toString())
        .results()
        .map(child -> Integer.valueOf(child.group(1)))
        .sorted()
        .map(number -> "/Windows/" + number)
        .toList();
  }

  private static String windowOf(int session, List<String> windows, TerminalBus bus)
      throws IOException {
    for (String window : windows) {
      if (bus.call(window, WINDOW, "sessionList", "") instanceof List<?> sessions
          && sessions.contains(Integer.toString(session))) {
        return window;
      }
    }
    throw new IOException("no window of Konsole has the session");
  }

  private int sessionOf(int leader) throws IOException {
    String number = Text.lastPart(processes.variable(leader, "KONSOLE_DBUS_SESSION"));
    if (!number.matches("\\d{1,9}")) {
      throw new IOException("the tab does not name its session");
    }
    return Integer.parseInt(number);
  }

  private TerminalBus open(int terminal, int leader, int millis) throws IOException {
    return buses.open(processes.variable(leader, "KONSOLE_DBUS_SERVICE"), terminal, millis);
  }
}
