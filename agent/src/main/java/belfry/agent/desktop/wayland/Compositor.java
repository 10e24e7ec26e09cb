package belfry.agent.desktop.wayland;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.posix.UnixConnection;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Our connection to a Wayland compositor, which shows that it still runs and tells the time since
 * the last input.
 *
 * <p>Wayland cannot be asked for that time. It can only report when a pause has grown to a length
 * that was chosen beforehand, and when the pause ends. So nothing is sent while no length is
 * chosen, or while the user is away.
 */
final class Compositor implements AutoCloseable {
  private static final int GREETING_MILLIS = 2000;
  private static final int SHORT_PAUSE_MILLIS = 1000;
  private static final int HEADER_BYTES = 8;

  private static final String SEAT = "wl_seat";
  private static final String IDLE = "ext_idle_notifier_v1";

  /** Its forerunner, which is all that sway 1.7 has. */
  private static final String KDE_IDLE = "org_kde_kwin_idle";

  // Objects. A client numbers its own, in the order that it makes them.
  private static final int DISPLAY = 1;
  private static final int REGISTRY = 2;
  private static final int GREETED = 3;
  private static final int BOUND_SEAT = 4;
  private static final int NOTIFIER = 5;

  private record Global(int name, int version) {}

  private record Event(int object, int opcode, ByteBuffer arguments) {}

  private final UnixConnection socket;
  private final Clock clock;
  private final Map<String, Global> globals = new HashMap<>();

  /** The object that reports pauses. */
  @GuardedBy("this")
  private int watch = NOTIFIER;

  @GuardedBy("this")
  private int pauseMillis;

  @GuardedBy("this")
  private OptionalLong lastInputNanos = OptionalLong.empty();

  @GuardedBy("this")
  private boolean closed;

  Compositor(Path path, Clock clock) throws IOException {
    this.clock = clock;
    socket = new UnixConnection(path);
    try {
      greet();
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  int pid() {
    return socket.peer();
  }

  boolean reportsPauses() {
    return globals.containsKey(SEAT)
        && (globals.containsKey(IDLE) || globals.containsKey(KDE_IDLE));
  }

  /** Has pauses of at least that length reported, or none if it is 0. From any thread. */
  synchronized void watchPauses(int millis) {
    if (closed || !reportsPauses() || millis == pauseMillis) {
      return;
    }
    try {
      if (pauseMillis != 0) {
        send(watch, 0);
      }
      pauseMillis = millis;
      lastInputNanos = OptionalLong.empty();
      if (millis == 0) {
        return;
      }
      Global idle = globals.get(IDLE);
      if (idle == null) {
        send(NOTIFIER, 0, ++watch, BOUND_SEAT, millis);
      } else {
        // The request of version 2 ignores programs that keep the screen awake.
        send(NOTIFIER, idle.version(), ++watch, millis, BOUND_SEAT);
      }
    } catch (IOException gone) {
      pauseMillis = 0;
    }
  }

  /** 0 for any time shorter than the watched pause; empty if none is watched. From any thread. */
  synchronized OptionalLong millisSinceInput() {
    long now = clock.nanos();
    return pauseMillis == 0
        ? OptionalLong.empty()
        : OptionalLong.of(NANOSECONDS.toMillis(now - lastInputNanos.orElse(now)));
  }

  /** While a program keeps the screen awake, only version 2 reports a pause. From any thread. */
  synchronized boolean reportsShortPauses(boolean screenKeptAwake) {
    Global idle = globals.get(IDLE);
    return pauseMillis < SHORT_PAUSE_MILLIS
        && (!screenKeptAwake || (idle != null && idle.version() >= 2));
  }

  /** Takes the compositor's reports, and returns when it has ended. */
  void follow() {
    try {
      while (true) {
        take(next(UnixConnection.FOR_EVER));
      }
    } catch (IOException ended) {
      close();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    socket.close();
  }

  /** In both protocols a pause begins with event 0 and ends with event 1. */
  private synchronized void take(Event event) {
    if (event.object() == watch) {
      lastInputNanos =
          event.opcode() == 0
              ? OptionalLong.of(clock.nanos() - MILLISECONDS.toNanos(pauseMillis))
              : OptionalLong.empty();
    }
  }

  /** Asks for the registry and for a sync, whose answer ends the list of globals. */
  private void greet() throws IOException {
    send(DISPLAY, 1, REGISTRY);
    send(DISPLAY, 0, GREETED);
    for (Event event = next(GREETING_MILLIS);
        event.object() != GREETED;
        event = next(GREETING_MILLIS)) {
      if (event.object() == REGISTRY && event.opcode() == 0) {
        ByteBuffer global = event.arguments();
        String type = UTF_8.decode(global.slice(8, global.getInt(4) - 1)).toString();
        int version = Math.min(global.getInt(global.limit() - 4), type.equals(IDLE) ? 2 : 1);
        globals.putIfAbsent(type, new Global(global.getInt(0), version));
      }
    }
    if (reportsPauses()) {
      bind(SEAT, BOUND_SEAT);
      bind(globals.containsKey(IDLE) ? IDLE : KDE_IDLE, NOTIFIER);
    }
  }

  /** A string travels as its length and then its bytes, with a NUL, padded to whole words. */
  private void bind(String type, int object) throws IOException {
    Global global = requireNonNull(globals.get(type));
    ByteBuffer arguments =
        ByteBuffer.allocate(16 + ((type.length() + 4) & ~3)).order(ByteOrder.nativeOrder());
    arguments.putInt(global.name()).putInt(type.length() + 1).put(type.getBytes(UTF_8));
    arguments.position(arguments.limit() - 8).putInt(global.version()).putInt(object);
    int[] words = new int[arguments.limit() / 4];
    arguments.rewind().asIntBuffer().get(words);
    send(REGISTRY, 0, words);
  }

  private void send(int object, int opcode, int... arguments) throws IOException {
    int size = HEADER_BYTES + 4 * arguments.length;
    byte[] request = new byte[size];
    ByteBuffer.wrap(request)
        .order(ByteOrder.nativeOrder())
        .asIntBuffer()
        .put(object)
        .put(size << 16 | opcode)
        .put(arguments);
    socket.write(request);
  }

  private Event next(int timeoutMillis) throws IOException {
    ByteBuffer header = socket.read(HEADER_BYTES, timeoutMillis);
    int size = header.getInt(4) >>> 16;
    return new Event(
        header.getInt(0),
        header.getInt(4) & 0xffff,
        socket.read(Math.max(0, size - HEADER_BYTES), timeoutMillis));
  }
}
