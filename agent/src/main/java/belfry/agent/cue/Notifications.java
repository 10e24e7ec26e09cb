package belfry.agent.cue;

import static java.util.Objects.requireNonNull;

import belfry.agent.act.Notifier;
import belfry.agent.bell.Bell;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.common.dbus.Bus;
import belfry.common.posix.Poller;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Desktop notifications, on a thread of their own that begins with the first. */
public final class Notifications implements Notifier {
  private static final Logger LOG = LoggerFactory.getLogger(Notifications.class);
  private static final String NAME = "org.freedesktop.Notifications";
  private static final Bus.Service SERVER =
      new Bus.Service(NAME, "/org/freedesktop/Notifications", NAME);
  private static final int MAX_WAITING = 16;
  private static final int MAX_REMEMBERED = 64;

  /** So that a flood becomes a few updates. */
  private static final int GAP_MILLIS = 100;

  private record Notification(String summary, String body, @Nullable Bell bell) {}

  private record Shown(int id, @Nullable Bell bell) {}

  private final Consumer<Bell> clicked;
  private final Map<String, Notification> waiting = new ConcurrentHashMap<>();

  /** Of the notifications' own thread. */
  private final Map<String, Shown> shown = new LinkedHashMap<>();

  private @Nullable Poller poller;
  private volatile boolean broken;

  /** {@code clicked} runs on the notifications' thread. */
  public Notifications(Consumer<Bell> clicked) {
    this.clicked = clicked;
  }

  /** Why none can be shown; empty if they can. It may block. */
  public static String problem() {
    try (Bus bus = Bus.session()) {
      bus.call(SERVER, "GetCapabilities", "");
      return "";
    } catch (IOException e) {
      return Failure.reason(e);
    }
  }

  @Override
  public boolean show(String key, String summary, String body, @Nullable Bell bell) {
    if (waiting.size() >= MAX_WAITING && !waiting.containsKey(key)) {
      return false;
    }
    waiting.put(key, new Notification(summary, body, bell));
    if (poller == null) {
      Poller made = new Poller();
      poller = made;
      Threads.start("notify", () -> run(made));
    }
    poller.wake();
    return !broken;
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
        shown.clear();
      }
    }
  }

  private void serve(Bus bus, Poller wakes) throws IOException {
    bus.subscribe("sender='" + NAME + "',interface='" + NAME + "'");
    boolean markup = bus.call(SERVER, "GetCapabilities", "").toString().contains("body-markup");
    broken = false;
    while (true) {
      for (Bus.Signal signal = bus.poll(); signal != null; signal = bus.poll()) {
        follow(signal);
      }
      if (waiting.isEmpty()) {
        wakes.await(-1, bus.descriptor());
      }
      for (String key : List.copyOf(waiting.keySet())) {
        send(bus, key, requireNonNull(waiting.remove(key)), markup);
        Threads.pause(GAP_MILLIS);
      }
    }
  }

  private void send(Bus bus, String key, Notification notification, boolean markup)
      throws IOException {
    Shown last = shown.remove(key);
    String body =
        notification.body().lines().map(Text::printable).collect(Collectors.joining("\n"));
    Object id =
        bus.call(
                SERVER,
                "Notify",
                "s u s s s as a{sv} i",
                "Belfry",
                last == null ? 0 : last.id(),
                "",
                Text.printable(notification.summary()),
                markup
                    ? body.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
                    : body,
                notification.bell() == null ? List.of() : List.of("default", "Show"),
                List.of(),
                -1)
            .get(0);
    shown.put(key, new Shown((Integer) id, notification.bell()));
    if (shown.size() > MAX_REMEMBERED) {
      shown.remove(shown.keySet().iterator().next());
    }
  }

  private void follow(Bus.Signal signal) {
    Predicate<Shown> meant =
        each -> !signal.values().isEmpty() && signal.values().get(0).equals(each.id());
    if (signal.name().equals("ActionInvoked")) {
      shown.values().stream()
          .filter(meant)
          .map(Shown::bell)
          .filter(Objects::nonNull)
          .forEach(clicked);
    } else if (signal.name().equals("NotificationClosed")) {
      shown.values().removeIf(meant);
    }
  }
}
