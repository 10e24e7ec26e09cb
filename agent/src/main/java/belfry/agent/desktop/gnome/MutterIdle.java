package belfry.agent.desktop.gnome;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Threads;
import belfry.common.dbus.Bus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Asks GNOME for the time since the last input, which it tells only by D-Bus. For one thread. */
public final class MutterIdle {
  private static final Bus.Service MONITOR =
      new Bus.Service(
          "org.gnome.Mutter.IdleMonitor",
          "/org/gnome/Mutter/IdleMonitor/Core",
          "org.gnome.Mutter.IdleMonitor");
  private static final int TIMEOUT_MILLIS = 200;

  /** So that of several bells only one waits for a hung bus. */
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  private final Clock clock;
  private @Nullable CompletableFuture<Bus> connection;
  private long nextTryNanos;

  public MutterIdle(Clock clock) {
    this.clock = clock;
    nextTryNanos = clock.nanos();
  }

  /** Empty on any other desktop. */
  public OptionalLong millisSinceInput() {
    if (clock.nanos() - nextTryNanos < 0) {
      return OptionalLong.empty();
    }
    try {
      connection =
          connection == null
              ? CompletableFuture.supplyAsync(
                  MutterIdle::connect, task -> Threads.start("connect", task))
              : connection;
      return ask(connection.get(TIMEOUT_MILLIS, MILLISECONDS));
    } catch (ExecutionException noBus) {
      connection = null;
    } catch (TimeoutException stillConnecting) {
      // The same connection is awaited next time.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return noAnswer();
  }

  private OptionalLong ask(Bus bus) {
    try {
      return OptionalLong.of(
          Integer.toUnsignedLong((Integer) bus.call(MONITOR, "GetIdletime", "").get(0)));
    } catch (IOException e) {
      if (e instanceof Bus.Refusal refusal && refusal.name().endsWith(".Disconnected")) {
        bus.close();
        connection = null;
      }
      return noAnswer();
    }
  }

  private OptionalLong noAnswer() {
    nextTryNanos = clock.nanos() + RETRY_NANOS;
    return OptionalLong.empty();
  }

  /** On a thread of its own, since libdbus keeps no time limit while it authenticates. */
  private static Bus connect() {
    try {
      return Bus.session(TIMEOUT_MILLIS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
