package belfry.agent.desktop.sway;

import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.posix.Poller;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.Set;
import java.util.function.IntConsumer;

/**
 * Tells when one of some windows gets the focus, or closes. sway reports every change of every
 * window, so this listens only while a window is watched. Runs on the event thread.
 */
public final class SwayFocusWatch implements Source {
  private static final Set<String> CHANGES = Set.of("focus", "close");

  private final Sway sway;
  private final SwayIpc events;
  private final EventLoop loop;
  private final IntConsumer seen;
  private Set<Integer> watched;

  public SwayFocusWatch(Sway sway, Set<Integer> windows, EventLoop loop, IntConsumer seen)
      throws IOException {
    this.sway = sway;
    this.loop = loop;
    this.seen = seen;
    events = sway.subscribeToWindows();
    watched = windows;
  }

  /** Watches these instead. Returns false if this watch has ended, as it does with none. */
  public boolean watch(Set<Integer> windows) {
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
    if (CHANGES.contains(
        JsonParser.parseString(event).getAsJsonObject().get("change").getAsString())) {
      for (SwayWindow window : SwayWindow.allIn(event)) {
        int id = sway.idOf(window);
        sway.noteFocus(id);
        if (watched.contains(id)) {
          seen.accept(id);
        }
      }
    }
  }
}
