package belfry.agent.act.cue;

import belfry.common.Programs;
import belfry.common.dbus.Bus;
import belfry.common.options.Findings;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the do-not-disturb switch of dunst, KDE or GNOME. Not all of them announce a change, and a
 * stale answer would lose bells, so we ask each time.
 *
 * <p>It blocks, so it is not for the event loop. A bell's look-up and the doctor's request may ask
 * at once, so a lock guards the connection.
 */
public final class DoNotDisturb {
  private static final int TIMEOUT_MILLIS = 200;
  private static final String GNOME_SCHEMA = "org.gnome.desktop.notifications";
  private static final Bus.Service PROPERTIES =
      new Bus.Service(
          NotificationServer.NAME,
          NotificationServer.SERVICE.path(),
          "org.freedesktop.DBus.Properties");

  private record Switch(boolean on, String commandToEnd) {}

  @GuardedBy("this")
  private @Nullable Bus bus;

  /** Returns false when in doubt, so that the bell rings. */
  public boolean isOn() {
    return find().filter(Switch::on).isPresent();
  }

  /** Returns what the doctor should say about {@code -dnd}. */
  public List<Finding> findings() {
    Optional<Switch> found = find();
    if (found.isEmpty()) {
      return List.of(
          Findings.of(
              "-dnd finds no do-not-disturb of dunst, GNOME or KDE, so every bell rings",
              "dunst &    # or take -dnd out of the agent's flags"));
    }
    return found.get().on()
        ? List.of(
            Findings.of(
                "the desktop's do-not-disturb is on, so -dnd holds every bell",
                found.get().commandToEnd()))
        : List.of();
  }

  private synchronized Optional<Switch> find() {
    String desktop = UserPaths.environment("XDG_CURRENT_DESKTOP", "");
    // GNOME's setting keeps its last value when the user moves to another desktop, so we believe
    // it only where GNOME may be running.
    boolean mayBeGnome = desktop.isEmpty() || desktop.contains("GNOME");
    try {
      Bus open = bus == null ? Bus.session(TIMEOUT_MILLIS) : bus;
      bus = open;
      // Asking a server that is not running would start it.
      if (isRunning(open, NotificationServer.NAME)) {
        Optional<Switch> own = ofNotificationServer(open);
        if (own.isPresent()) {
          return own;
        }
        mayBeGnome = desktop.contains("GNOME") || isRunning(open, "org.gnome.Shell");
      }
    } catch (IOException noBus) {
      Optional.ofNullable(bus).ifPresent(Bus::close);
      bus = null;
    }
    return mayBeGnome ? ofGnome() : Optional.empty();
  }

  /** dunst has a property of its own, and KDE uses one on the standard interface. */
  private static Optional<Switch> ofNotificationServer(Bus bus) throws IOException {
    Optional<Switch> dunst =
        property(bus, "org.dunstproject.cmd0", "paused", "dunstctl set-paused false");
    if (dunst.isPresent()) {
      return dunst;
    }
    return property(
        bus,
        NotificationServer.NAME,
        "Inhibited",
        "bellctl waiting    # what it holds; turn it off in the panel's notifications");
  }

  private static boolean isRunning(Bus bus, String name) throws IOException {
    return bus.call(Bus.ITSELF, "NameHasOwner", "s", name).equals(List.of(1));
  }

  private static Optional<Switch> property(Bus bus, String type, String name, String commandToEnd)
      throws IOException {
    try {
      return Optional.of(
          new Switch(
              bus.call(PROPERTIES, "Get", "s s", type, name).equals(List.of(List.of(1))),
              commandToEnd));
    } catch (Bus.Refusal notItsKind) {
      return Optional.empty();
    }
  }

  private static Optional<Switch> ofGnome() {
    String banners = Programs.output("gsettings", "get", GNOME_SCHEMA, "show-banners").strip();
    if (banners.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Switch(
            banners.equals("false"), "gsettings set " + GNOME_SCHEMA + " show-banners true"));
  }
}
