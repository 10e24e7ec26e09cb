package belfry.agent.identify.tabs;

import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.TabbedTerminal;
import belfry.agent.identify.process.ProcessTable;
import java.util.List;

/** The list of the terminals that can be asked about their tabs. A new one is added here. */
public final class TabbedTerminals {
  private TabbedTerminals() {}

  public static List<TabbedTerminal> known(ProcessTable processes, DesktopQuestions desktop) {
    return List.of(
        new GnomeTerminal(processes, desktop, TerminalBus::open),
        new Konsole(processes, desktop, TerminalBus::open),
        new Kitty(processes, desktop, KittySocket::ask));
  }
}
