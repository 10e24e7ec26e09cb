package belfry.agent.act.cue;

import static java.util.Objects.requireNonNull;

import belfry.agent.act.Notifier;
import belfry.agent.bell.Bell;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Threads;
import belfry.common.dbus.Bus;
import belfry.common.posix.Poller;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows desktop notifications, and reports clicks on them.
 *
 * <p>It keeps a thread, which starts with the first notification. Every call of libdbus blocks, and
 * between calls the same connection must be read for clicks. The event loop only leaves
 * notifications for that thread, so a hung bus never delays a bell.
 */
public final class Notifications implements Notifier {
  private static final Logger LOG = LoggerFactory.getLogger(Notifications.class);
  private static final int MAX_WAITING = 16;
  private static final int MAX_WAITING_WITH_NEWS = 128;

  /**
   * The pause after each notification. During it, a flood's notifications with one key replace each
   * other, so they become a few updates.
   */
  private static final int GAP_MILLIS = 100;

  private final Consumer<Bell> clicked;
  private final Owner loop;
  private final Clock clock;

  /**
   * The event loop adds to this, and the notifications' thread takes from it. An empty one is to be
   * closed.
   */
  private final Map<String, Optional<Notification>> waiting = new ConcurrentHashMap<>();

  /** It is volatile because the notifications' thread sets it and the event loop reads it. */
  private volatile boolean broken;

  /** Wakes the thread. It is null until the thread has been started. */
  private @Nullable Poller poller;

  /** {@code clicked} runs on the event loop. */
  public Notifications(Consumer<Bell> clicked, Owner loop, Clock clock) {
    this.clicked = bell -> loop.execute(() -> clicked.accept(bell));
    this.clock = clock;
    this.loop = loop;
  }

  /** Returns why no notification can be shown, or an empty string if they can. It may block. */
  public static String problem() {
    try (Bus bus = Bus.session()) {
      bus.call(NotificationServer.SERVICE, "GetCapabilities", "");
      return "";
    } catch (IOException e) {
      return Failure.reason(e);
    }
  }

  @Override
  public boolean show(String key, Notification notification) {
    loop.check();
    boolean isNews = notification.bell() != null && notification.bell().isNews();
    if (waiting.size() >= (isNews ? MAX_WAITING_WITH_NEWS : MAX_WAITING)
        && !waiting.containsKey(key)) {
      return false;
    }
    waiting.put(key, Optional.of(notification));
    if (poller == null) {
      Poller made = new Poller();
      poller = made;
      Threads.start("notify", () -> run(made));
    }
    poller.wake();
    return !broken;
  }

  @Override
  public void close(String key) {
    loop.check();
    if (poller != null && !broken) {
      waiting.put(key, Optional.empty());
      poller.wake();
    }
  }

  private void run(Poller wakes) {
    while (true) {
      while (waiting.isEmpty()) {
        wakes.await(-1);
      }
      try (Bus bus = Bus.session()) {
        serve(bus, wakes);
      } catch (IOException e) {
        if (!broken) {
          LOG.warn(
              "cannot show a notification: {}; run a notification server, such as the package dunst",
              Failure.reason(e));
        }
        broken = true;
        waiting.clear();
      }
    }
  }

  private void serve(Bus bus, Poller wakes) throws IOException {
    String name = NotificationServer.NAME;
    bus.subscribe("sender='" + name + "',interface='" + name + "'");
    NotificationServer server = new NotificationServer(bus::call, clock);
    while (true) {
      for (String key : List.copyOf(waiting.keySet())) {
        Optional<Notification> notification = requireNonNull(waiting.remove(key));
        if (notification.isEmpty()) {
          server.close(key);
        } else {
          server.show(key, notification.get());
          broken = false;
          Threads.pause(GAP_MILLIS);
        }
      }
      for (Bus.Signal signal = bus.poll(); signal != null; signal = bus.poll()) {
        server.follow(signal).ifPresent(clicked);
      }
      if (waiting.isEmpty()) {
        wakes.await(-1, bus.descriptor());
      }
    }
  }
}
