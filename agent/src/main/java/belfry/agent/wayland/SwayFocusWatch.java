package belfry.agent.wayland;

import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.posix.Poller;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntConsumer;

/**
 * Tells when one of some windows gets the focus, or closes. sway reports every change of every
 * window, so this listens only while a window is watched. Runs on the event thread.
 */
final class SwayFocusWatch implements Source {
  private static final Set<String> CHANGES = Set.of("focus", "close");

  private final Sway sway;
  private final SwayIpc events;
  private final EventLoop loop;
  private final IntConsumer seen;
  private final Set<Integer> watched = new HashSet<>();

  SwayFocusWatch(Sway sway, int window, EventLoop loop, IntConsumer seen) throws IOException {
    this.sway = sway;
    this.loop = loop;
    this.seen = seen;
    events = sway.subscribeToWindows();
    watched.add(window);
  }

  /** Returns false if this watch has ended. */
  boolean add(int window) {
    if (!watched.isEmpty()) {
      watched.add(window);
    }
    return !watched.isEmpty();
  }

  @Override
  public boolean step() {
    if (!Poller.awaitReadable(events.descriptor(), 0)) {
      return false;
    }
    try {
      take(events.next());
    } catch (IOException ended) {
      watched.clear();
    }
    if (watched.isEmpty()) {
      loop.remove(this);
      events.close();
    }
    return true;
  }

  @Override
  public int[] descriptors() {
    return new int[] {events.descriptor()};
  }

  private void take(String event) throws IOException {
    if (CHANGES.contains(
        JsonParser.parseString(event).getAsJsonObject().get("change").getAsString())) {
      for (SwayWindow window : SwayWindow.allIn(event)) {
        int id = sway.idOf(window);
        sway.noteFocus(id);
        if (watched.remove(id)) {
          seen.accept(id);
        }
      }
    }
  }
}
