package belfry.agent.desktop.kde;

import belfry.agent.desktop.report.WindowScript;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.dbus.Bus;
import belfry.common.dbus.Mailbox;
import belfry.common.paths.UserPaths;
import belfry.v1.WindowsUnknown;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Our script for KWin. A script can call us but cannot be called, so each command is a new copy of
 * it, which ends with that command. KWin reads a script from a file, which we delete once the
 * script has started. It belongs to the event loop.
 */
public final class KwinScript implements WindowScript {
  private static final Bus.Service SCRIPTING =
      new Bus.Service("org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting");

  /** The file of each copy that has not started yet, by the copy's name. */
  private final Map<String, Path> files = new HashMap<>();

  private int copies;

  @Override
  public String desktopName() {
    return "KDE";
  }

  @Override
  public WindowsUnknown absence() {
    return WindowsUnknown.WINDOWS_UNKNOWN_KDE;
  }

  @Override
  public List<String> signals() {
    return List.of(
        "sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" + SCRIPTING.name() + "'",
        "interface='org.freedesktop.ScreenSaver',member='ActiveChanged'");
  }

  @Override
  public void send(Mailbox bus, String command, String key) {
    // KWin refuses a second script of one name, so only one copy ever reports to this connection.
    String name = "belfry" + bus.name() + (key.isEmpty() ? "" : "-" + ++copies);
    JsonObject task = new JsonObject();
    task.addProperty("agent", bus.name());
    task.addProperty("script", name);
    task.addProperty("command", command);
    task.addProperty("key", key);
    try {
      Path file = UserPaths.makePrivate(UserPaths.running()).resolve(name + ".js");
      Files.writeString(
          file, Text.resource(KwinScript.class, "reporter.js") + "run(" + task + ");\n");
      files.put(name, file);
      bus.send(SCRIPTING, "loadScript", file.toString(), name);
      // A script's own object has a number that KWin may have given twice, so we start them all.
      bus.send(SCRIPTING, "start");
    } catch (IOException | Failure e) {
      LoggerFactory.getLogger(KwinScript.class).debug("KDE: {}", e.getMessage());
    }
  }

  @Override
  public void take(Mailbox bus, Bus.Signal message) {
    List<Object> values = message.values();
    if (message.name().equals("Started") && values.size() == 1) {
      Path file = files.remove(values.get(0).toString());
      if (file != null) {
        file.toFile().delete();
      }
    } else if (message.name().equals("NameOwnerChanged")
        && values.size() == 3
        && !values.get(2).equals("")) {
      // KWin may answer on Wayland before it is on the bus.
      send(bus, "Report", "");
    }
  }
}
