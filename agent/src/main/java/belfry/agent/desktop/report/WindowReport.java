package belfry.agent.desktop.report;

import belfry.common.Text;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The native windows at one moment, the oldest first.
 *
 * @param covered whether the lock screen or GNOME's overview takes the keys
 */
record WindowReport(List<Entry> windows, boolean covered) {
  /**
   * One window.
   *
   * @param key the script's name for it
   */
  record Entry(
      int id, String key, int pid, String app, String busPath, boolean focused, boolean urgent) {}

  /**
   * Reads a script's JSON. It is empty for the script's last word, and for anything that is no
   * report.
   *
   * <p>A window's id is a hash of its key and of the compositor's pid. So it is the same for the
   * next agent, which takes over the jobs, and differs under the next compositor.
   */
  static Optional<WindowReport> parse(String json, int compositor) {
    try {
      JsonObject report = JsonParser.parseString(json).getAsJsonObject();
      List<Entry> windows = new ArrayList<>();
      for (JsonElement window : member(report, "windows").getAsJsonArray()) {
        windows.add(entry(window.getAsJsonObject(), compositor));
      }
      return Optional.of(
          new WindowReport(List.copyOf(windows), member(report, "covered").getAsBoolean()));
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | NumberFormatException e) {
      return Optional.empty();
    }
  }

  Optional<Entry> find(int id) {
    return windows.stream().filter(window -> window.id() == id).findAny();
  }

  private static Entry entry(JsonObject window, int compositor) {
    String key = member(window, "key").getAsString();
    return new Entry(
        (compositor + " " + key).hashCode() | Integer.MIN_VALUE,
        key,
        member(window, "pid").getAsInt(),
        Text.cut(member(window, "app").getAsString()),
        member(window, "busPath").getAsString(),
        member(window, "focused").getAsBoolean(),
        member(window, "urgent").getAsBoolean());
  }

  private static JsonElement member(JsonObject object, String name) {
    JsonElement member = object.get(name);
    if (member == null) {
      throw new JsonParseException("there is no " + name);
    }
    return member;
  }
}
