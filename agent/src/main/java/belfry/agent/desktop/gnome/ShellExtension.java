package belfry.agent.desktop.gnome;

import belfry.agent.desktop.report.WindowScript;
import belfry.common.Text;
import belfry.common.dbus.Bus;
import belfry.common.dbus.Mailbox;
import belfry.v1.WindowsUnknown;
import java.util.List;

/**
 * Our extension for GNOME Shell, which setup installs. It reports of its own accord when it is
 * enabled and when it is disabled, so the agent need not know whether it is there.
 */
public final class ShellExtension implements WindowScript {
  /** The first version of the Shell whose extensions are modules. */
  public static final int FIRST_WITH_MODULES = 45;

  private static final Bus.Service EXTENSION =
      new Bus.Service("org.gnome.Shell", BUS_PATH, BUS_INTERFACE);

  /** The text of extension.js for that major version of the Shell. */
  public static String source(int shellVersion) {
    String entry = shellVersion < FIRST_WITH_MODULES ? "entry-42.js" : "entry-45.js";
    return Text.resource(ShellExtension.class, "reporter.js")
        + "\n"
        + Text.resource(ShellExtension.class, entry);
  }

  @Override
  public String desktopName() {
    return "GNOME";
  }

  @Override
  public WindowsUnknown absence() {
    return WindowsUnknown.WINDOWS_UNKNOWN_GNOME;
  }

  @Override
  public List<String> signals() {
    return List.of("sender='" + EXTENSION.name() + "',interface='" + BUS_INTERFACE + "'");
  }

  @Override
  public void send(Mailbox bus, String command, String key) {
    if (key.isEmpty()) {
      bus.send(EXTENSION, command);
    } else {
      bus.send(EXTENSION, command, key);
    }
  }
}
