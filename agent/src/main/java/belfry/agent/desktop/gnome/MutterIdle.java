package belfry.agent.desktop.gnome;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Pools;
import belfry.common.dbus.Bus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks GNOME for the time since the user's last input, which it tells only over D-Bus. It belongs
 * to the event loop, and makes it wait 0.2 s at most for the connection and as long for the answer.
 */
public final class MutterIdle {
  private static final Bus.Service MONITOR =
      new Bus.Service(
          "org.gnome.Mutter.IdleMonitor",
          "/org/gnome/Mutter/IdleMonitor/Core",
          "org.gnome.Mutter.IdleMonitor");
  private static final int TIMEOUT_MILLIS = 200;

  /** After a failure we do not ask for this long, so that a run of bells waits only once. */
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  /** An open connection to the session's bus, and the way to close it. */
  record OpenBus(Bus.Calls calls, Runnable close) {}

  private final Supplier<CompletableFuture<OpenBus>> connect;
  private final Clock clock;
  private @Nullable CompletableFuture<OpenBus> connection;
  private long nextTryNanos;

  /** A pool makes the connection, because libdbus has no time limit while it authenticates. */
  public MutterIdle(Clock clock) {
    this(() -> CompletableFuture.supplyAsync(MutterIdle::openSessionBus, Pools.WORK), clock);
  }

  MutterIdle(Supplier<CompletableFuture<OpenBus>> connect, Clock clock) {
    this.connect = connect;
    this.clock = clock;
    nextTryNanos = clock.nanos();
  }

  /** Returns nothing if GNOME does not answer, as on any other desktop. */
  public OptionalLong millisSinceInput() {
    if (clock.nanos() - nextTryNanos < 0) {
      return OptionalLong.empty();
    }
    if (connection == null) {
      connection = connect.get();
    }
    try {
      return ask(connection.get(TIMEOUT_MILLIS, MILLISECONDS));
    } catch (ExecutionException noBus) {
      connection = null;
    } catch (TimeoutException stillConnecting) {
      // The next call waits for the same attempt, so a hung bus ties up only one thread.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return noAnswer();
  }

  private OptionalLong ask(OpenBus bus) {
    try {
      int millis = (Integer) bus.calls().call(MONITOR, "GetIdletime", "").get(0);
      return OptionalLong.of(Integer.toUnsignedLong(millis));
    } catch (IOException e) {
      if (e instanceof Bus.Refusal refusal && refusal.name().endsWith(".Disconnected")) {
        bus.close().run();
        connection = null;
      }
      return noAnswer();
    }
  }

  private OptionalLong noAnswer() {
    nextTryNanos = clock.nanos() + RETRY_NANOS;
    return OptionalLong.empty();
  }

  private static OpenBus openSessionBus() {
    try {
      Bus bus = Bus.session(TIMEOUT_MILLIS);
      return new OpenBus(bus::call, bus::close);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
