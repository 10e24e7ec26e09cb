package belfry.agent.identify.tabs;

import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.TabbedTerminal;
import belfry.agent.identify.process.ProcessTable;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * kitty, by its remote control if the user has given that a socket. kitty has windows, which hold
 * tabs, which hold splits. Its own word for a split is a window too.
 */
final class Kitty implements TabbedTerminal {
  private static final String SPLIT_ID = "KITTY_WINDOW_ID";

  /** The way to send a command, which a test replaces. It returns the data of the answer. */
  interface RemoteControl {
    String ask(
        String address, int terminal, String command, Map<String, String> payload, int millis)
        throws IOException;
  }

  private final ProcessTable processes;
  private final DesktopQuestions desktop;
  private final RemoteControl remote;

  Kitty(ProcessTable processes, DesktopQuestions desktop, RemoteControl remote) {
    this.processes = processes;
    this.desktop = desktop;
    this.remote = remote;
  }

  @Override
  public boolean isCalled(String processName) {
    return processName.equals("kitty");
  }

  @Override
  public View find(int terminal, int leader) throws IOException {
    String listing = remote.ask(addressOf(leader), terminal, "ls", Map.of(), ANSWER_MILLIS);
    try {
      List<JsonObject> windows = objectsIn(JsonParser.parseString(listing));
      for (JsonObject window : windows) {
        for (JsonObject tab : objectsIn(window.get("tabs"))) {
          for (JsonObject split : objectsIn(tab.get("windows"))) {
            if (split.get("pid").getAsInt() == leader) {
              int id = WindowOrder.match(windows, window, desktop.windowsOf(terminal));
              return new View(id, true, sightOf(tab, split));
            }
          }
        }
      }
    } catch (RuntimeException e) {
      throw new IOException("kitty's list is not as expected", e);
    }
    throw new IOException("kitty does not list the tab");
  }

  @Override
  public void select(int terminal, int leader) throws IOException {
    Map<String, String> payload = Map.of("match", "pid:" + leader);
    remote.ask(addressOf(leader), terminal, "focus-window", payload, SELECT_MILLIS);
  }

  @Override
  public void check(int terminal, int leader) throws IOException {
    remote.ask(addressOf(leader), terminal, "ls", Map.of(), SELECT_MILLIS);
  }

  /** kitty runs its bell command in the environment of the split that rang. */
  @Override
  public boolean isHookOf(int terminal, int leader, int hook) {
    return processes.variable(hook, "KITTY_PID").equals(Integer.toString(terminal))
        && processes.variable(hook, SPLIT_ID).equals(processes.variable(leader, SPLIT_ID));
  }

  private static Sight sightOf(JsonObject tab, JsonObject split) {
    if (!isInFront(tab)) {
      return Sight.HIDDEN;
    }
    if (isInFront(split)) {
      return Sight.ACTIVE;
    }
    return tab.get("layout").getAsString().equals("stack") ? Sight.HIDDEN : Sight.VISIBLE;
  }

  /** An older kitty tells only what is in front in the window that has the focus. */
  private static boolean isInFront(JsonObject part) {
    return part.get(part.has("is_active") ? "is_active" : "is_focused").getAsBoolean();
  }

  private static List<JsonObject> objectsIn(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private String addressOf(int leader) {
    return processes.variable(leader, "KITTY_LISTEN_ON");
  }
}
