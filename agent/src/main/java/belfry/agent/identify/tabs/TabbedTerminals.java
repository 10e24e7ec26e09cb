package belfry.agent.identify.tabs;

import belfry.agent.desktop.Desktop;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.TabbedTerminal;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.rpc.transport.Transport;
import java.util.List;
import java.util.function.Supplier;

/** The list of the terminals that can be asked about their tabs. A new one is added here. */
public final class TabbedTerminals {
  private TabbedTerminals() {}

  /** For a process that has no desktop to ask, and so may only call {@code check} on them. */
  public static List<TabbedTerminal> toCheck(ProcessTable processes) {
    Supplier<Desktop> none =
        () -> {
          throw new IllegalStateException("only the agent has a desktop");
        };
    return known(processes, new DesktopQuestions(none, Transport.NETWORK));
  }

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
