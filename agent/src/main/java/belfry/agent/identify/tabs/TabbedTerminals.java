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
        // A method reference would load the JSON library at every start.
        new Kitty(
            processes,
            desktop,
            (address, pid, command, payload, millis) ->
                KittySocket.ask(address, pid, command, payload, millis)));
  }
}
