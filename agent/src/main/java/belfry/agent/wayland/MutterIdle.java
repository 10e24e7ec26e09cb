package belfry.agent.wayland;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.dbus.Bus;
import java.io.IOException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Asks GNOME for the time since the last input, which it tells only by D-Bus. For one thread. */
final class MutterIdle {
  private static final Bus.Service MONITOR =
      new Bus.Service(
          "org.gnome.Mutter.IdleMonitor",
          "/org/gnome/Mutter/IdleMonitor/Core",
          "org.gnome.Mutter.IdleMonitor");
  private static final int TIMEOUT_MILLIS = 200;

  /** So that a bell waits for a hung bus only once. */
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  private final Clock clock;
  private @Nullable Bus bus;
  private long nextTryNanos;

  MutterIdle(Clock clock) {
    this.clock = clock;
    nextTryNanos = clock.nanos();
  }

  /** Empty on any other desktop. */
  OptionalLong millisSinceInput() {
    if (clock.nanos() - nextTryNanos < 0) {
      return OptionalLong.empty();
    }
    try {
      bus = bus == null ? Bus.session(TIMEOUT_MILLIS) : bus;
      return OptionalLong.of(
          Integer.toUnsignedLong((Integer) bus.call(MONITOR, "GetIdletime", "").get(0)));
    } catch (IOException e) {
      if (bus != null) {
        bus.close();
      }
      bus = null;
      nextTryNanos = clock.nanos() + RETRY_NANOS;
      return OptionalLong.empty();
    }
  }
}
