package belfry.agent.desktop.sway;

import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.posix.Poller;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;

/**
 * Reports when a watched window gets the focus or closes. sway sends an event for every change of
 * every window, so we listen only while some window is watched. It belongs to the event loop.
 */
final class SwayFocusWatch implements Source {
  private static final Set<String> CHANGES = Set.of("focus", "close");

  private final Sway sway;
  private final SwayIpc events;
  private final EventLoop loop;
  private final IntConsumer seen;
  private Set<Integer> watched;

  SwayFocusWatch(Sway sway, Set<Integer> windows, EventLoop loop, IntConsumer seen)
      throws IOException {
    this.sway = sway;
    this.loop = loop;
    this.seen = seen;
    events = sway.subscribeToWindows();
    watched = windows;
  }

  /**
   * Replaces the watched windows. An empty set ends this watch for good. Returns false if it has
   * ended.
   */
  boolean watch(Set<Integer> windows) {
    if (!watched.isEmpty()) {
      watched = windows;
      if (windows.isEmpty()) {
        loop.remove(this);
        events.close();
      }
    }
    return !watched.isEmpty();
  }

  @Override
  public boolean step() {
    if (watched.isEmpty() || !Poller.awaitReadable(events.descriptor(), 0)) {
      return false;
    }
    try {
      take(events.next());
    } catch (IOException ended) {
      watch(Set.of());
    }
    return true;
  }

  @Override
  public int[] descriptors() {
    return new int[] {events.descriptor()};
  }

  private void take(String event) throws IOException {
    List<SwayWindow> changed = SwayWindow.allIn(event);
    JsonElement change = JsonParser.parseString(event).getAsJsonObject().get("change");
    if (change == null || !CHANGES.contains(change.getAsString())) {
      return;
    }
    for (SwayWindow window : changed) {
      int id = sway.idOf(window);
      sway.noteFocus(id);
      if (watched.contains(id)) {
        seen.accept(id);
      }
    }
  }
}
