package belfry.agent.desktop.sway;

import belfry.common.Text;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One window of sway's tree.
 *
 * @param container sway's id for it, which counts up as windows open
 * @param xWindow 0 unless it is Xwayland's
 */
record SwayWindow(
    int container,
    int xWindow,
    int pid,
    String appId,
    String title,
    boolean focused,
    boolean urgent) {
  /** Returns the windows in sway's tree, or in one of its events, the oldest first. */
  static List<SwayWindow> allIn(String json) throws IOException {
    List<SwayWindow> windows = new ArrayList<>();
    try (JsonReader reader = new JsonReader(new StringReader(json))) {
      read(reader, windows);
    } catch (IllegalStateException | NumberFormatException e) {
      throw new IOException("sway's answer is not as expected", e);
    }
    windows.sort(Comparator.comparingInt(SwayWindow::container));
    return windows;
  }

  /**
   * Reads a node and its children. Outputs, workspaces and splits are nodes too, but only a window
   * has a pid.
   */
  private static void read(JsonReader node, List<SwayWindow> windows) throws IOException {
    int container = 0;
    int xWindow = 0;
    int pid = -1;
    String appId = "";
    String title = "";
    boolean focused = false;
    boolean urgent = false;
    for (node.beginObject(); node.hasNext(); ) {
      String key = node.nextName();
      switch (node.peek() == JsonToken.NULL ? "" : key) {
        case "id" -> container = node.nextInt();
        case "window" -> xWindow = node.nextInt();
        case "pid" -> pid = node.nextInt();
        case "app_id" -> appId = Text.cut(node.nextString());
        case "name" -> title = Text.cut(node.nextString());
        case "focused" -> focused = node.nextBoolean();
        case "urgent" -> urgent = node.nextBoolean();
        case "container" -> read(node, windows);
        case "nodes", "floating_nodes" -> {
          for (node.beginArray(); node.hasNext(); ) {
            read(node, windows);
          }
          node.endArray();
        }
        default -> node.skipValue();
      }
    }
    node.endObject();
    if (pid >= 0) {
      windows.add(new SwayWindow(container, xWindow, pid, appId, title, focused, urgent));
    }
  }
}
