package belfry.agent.act.cue;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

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
import org.jspecify.annotations.Nullable;

/**
 * Whichever notification server is on the bus, and what it is showing for us. For one thread.
 *
 * <p>Each server counts its ids from the start, and has its own idea of markup. So all that is
 * known of one is forgotten when another takes its name.
 */
final class NotificationServer {
  static final String NAME = "org.freedesktop.Notifications";
  static final Bus.Service SERVICE = new Bus.Service(NAME, "/org/freedesktop/Notifications", NAME);

  private static final int MAX_REMEMBERED = 64;

  /** Plasma refuses the same words twice within a second. */
  private static final long REPEAT_NANOS = MILLISECONDS.toNanos(1500);

  private static final String REPEAT_REFUSED = ".ExcessNotificationGeneration";

  

  /** A click on it goes to the {@code bell}'s place. */
  record Notification(String summary, String body, @Nullable Bell bell) {}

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

  /** It takes the place of the last one with that key. */
  void show(String key, Notification notification) throws IOException {
    followOwner();
    Shown last = shown.get(key);
    int replaced = last == null ? 0 : last.id();
    if (last != null && plasma) {
      if (clock.nanos() - last.nanos() < REPEAT_NANOS
          && hasSameWords(last.notification(), notification)) {
        return;
      }
      // Plasma keeps an expired notification that has actions, and never pops up its replacement.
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

  /** The bell of our notification, if this is a click on one. */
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
    return (Integer)
        bus.call(
                SERVICE,
                "Notify",
                "s u s s s as a{sv} i",
                "Belfry",
                replaced,
                "",
                Text.printable(notification.summary()),
                markup
                    ? body.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
                    : body,
                notification.bell() == null ? List.of() : List.of("default", "Show"),
                List.of(),
                -1)
            .get(0);
  }

  private static boolean hasSameWords(Notification one, Notification other) {
    return one.summary().equals(other.summary()) && one.body().equals(other.body());
  }
}
