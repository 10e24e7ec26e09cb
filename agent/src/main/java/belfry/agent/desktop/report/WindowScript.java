package belfry.agent.desktop.report;

import belfry.common.dbus.Bus;
import belfry.common.dbus.Mailbox;
import belfry.v1.WindowsUnknown;
import java.util.List;

/** Our script in one run of a compositor. No method may wait for the compositor. */
public interface WindowScript {
  String BUS_PATH = "/org/belfry/Windows";
  String BUS_INTERFACE = "org.belfry.Windows";

  /** As in "under GNOME". */
  String desktopName();

  /** What the agent's status says while the script does not report. */
  WindowsUnknown absence();

  /** The rules that match the signals which the script or its compositor sends. */
  List<String> signals();

  /**
   * Sends a command, by the name that the scripts know it by. After {@code Report}, the script
   * sends {@code Changed} now and at each change. {@code Activate} and {@code MarkUrgent} are for
   * the window with that key.
   */
  void send(Mailbox bus, String command, String key);

  /** Takes a message that is not a report. */
  default void take(Mailbox bus, Bus.Signal message) {}
}
