package belfry.agent.act.cue;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.act.Notifier.Notification;
import belfry.agent.bell.Bell;
import belfry.common.Clock;
import belfry.common.Text;
import belfry.common.dbus.Bus;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The notification server on the bus, and what it is showing for us. Only the notifications' thread
 * uses it.
 *
 * <p>Each server numbers its notifications afresh, and not all of them understand markup. So when
 * another server takes over, we forget all that we knew about the last.
 */
final class NotificationServer {
  static final String NAME = "org.freedesktop.Notifications";
  static final Bus.Service SERVICE = new Bus.Service(NAME, "/org/freedesktop/Notifications", NAME);

  private static final int MAX_REMEMBERED = 64;
  private static final int SERVERS_OWN_TIMEOUT = -1;

  /** Plasma refuses the same words twice within a second. */
  private static final long REPEAT_NANOS = MILLISECONDS.toNanos(1500);

  private static final String REPEAT_REFUSED = ".ExcessNotificationGeneration";

  private static final int CRITICAL = 2;

  private record Shown(int id, Notification notification, long nanos) {}

  private final Bus.Calls bus;
  private final Clock clock;
  private final Map<String, Shown> shown = new LinkedHashMap<>();
  private String owner = "";
  private boolean markup;
  private boolean plasma;

  NotificationServer(Bus.Calls bus, Clock clock) {
    this.bus = bus;
    this.clock = clock;
  }

  /** Shows a notification, which replaces the last one that had the same key. */
  void show(String key, Notification notification) throws IOException {
    followOwner();
    Shown last = shown.get(key);
    int replaced = last == null ? 0 : last.id();
    if (last != null && plasma) {
      if (clock.nanos() - last.nanos() < REPEAT_NANOS
          && hasSameWords(last.notification(), notification)) {
        return;
      }
      // Plasma keeps an expired notification that has actions, and would not pop up its
      // replacement. So we close it and send a new one.
      bus.call(SERVICE, "CloseNotification", "u", replaced);
      replaced = 0;
    }
    try {
      int id = send(replaced, notification);
      shown.remove(key);
      shown.put(key, new Shown(id, notification, clock.nanos()));
    } catch (Bus.Refusal refusal) {
      if (!refusal.name().endsWith(REPEAT_REFUSED)) {
        throw refusal;
      }
    }
    if (shown.size() > MAX_REMEMBERED) {
      shown.remove(shown.keySet().iterator().next());
    }
  }

  void close(String key) throws IOException {
    if (shown.containsKey(key)) {
      followOwner();
    }
    Shown last = shown.remove(key);
    if (last == null) {
      return;
    }
    try {
      bus.call(SERVICE, "CloseNotification", "u", last.id());
    } catch (Bus.Refusal closedAlready) {
      // A server may refuse to close one that has just expired.
    }
  }

  /**
   * Takes a signal from the server. Returns the bell if the user clicked one of our notifications.
   */
  Optional<Bell> follow(Bus.Signal signal) throws IOException {
    Predicate<Shown> meant =
        each -> !signal.values().isEmpty() && signal.values().get(0).equals(each.id());
    if (signal.name().equals("NotificationClosed")) {
      shown.values().removeIf(meant);
    } else if (signal.name().equals("ActionInvoked")) {
      followOwner();
      return shown.values().stream()
          .filter(meant)
          .findAny()
          .map(each -> each.notification().bell());
    }
    return Optional.empty();
  }

  private void followOwner() throws IOException {
    if (owner.isEmpty() || !owner.equals(currentOwner())) {
      shown.clear();
      // The first call may start the server.
      markup = bus.call(SERVICE, "GetCapabilities", "").toString().contains("body-markup");
      plasma = bus.call(SERVICE, "GetServerInformation", "").indexOf("Plasma") == 0;
      owner = currentOwner();
    }
  }

  private String currentOwner() throws IOException {
    try {
      return bus.call(Bus.ITSELF, "GetNameOwner", "s", NAME).toString();
    } catch (Bus.Refusal nobody) {
      return "";
    }
  }

  private int send(int replaced, Notification notification) throws IOException {
    String body =
        notification.body().lines().map(Text::printable).collect(Collectors.joining("\n"));
    List<String> actions = notification.bell() == null ? List.of() : List.of("default", "Show");
    String noIcon = "";
    List<Object> hints =
        notification.isUrgent() ? List.of(Map.entry("urgency", (byte) CRITICAL)) : List.of();
    List<Object> reply =
        bus.call(
            SERVICE,
            "Notify",
            "s u s s s as a{sv} i",
            "Belfry",
            replaced,
            noIcon,
            Text.printable(notification.summary()),
            markup ? escaped(body) : body,
            actions,
            hints,
            SERVERS_OWN_TIMEOUT);
    return (Integer) reply.get(0);
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private static boolean hasSameWords(Notification one, Notification other) {
    return one.summary().equals(other.summary()) && one.body().equals(other.body());
  }
}
