package belfry.agent.desktop.wayland;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.desktop.wayland.WaylandConnection.Event;
import belfry.common.Clock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Our connection to a Wayland compositor. It shows that the compositor still runs, and works out
 * the time since the user's last input.
 *
 * <p>Wayland cannot be asked for that time. It can only report when a pause has grown to a length
 * that we chose beforehand, and when the pause ends. So the compositor sends nothing while no
 * length is chosen, or while the user is away.
 *
 * <p>Only the constructor waits for the compositor. After it, the event loop owns this object.
 */
final class Compositor implements AutoCloseable {
  private static final int GREETING_MILLIS = 2000;
  private static final String SEAT = "wl_seat";
  private static final String IDLE = "ext_idle_notifier_v1";

  /** The forerunner of {@link #IDLE}, and the only one that sway 1.7 has. */
  private static final String KDE_IDLE = "org_kde_kwin_idle";

  // Object ids. A client numbers its own objects, in the order in which it makes them.
  private static final int DISPLAY = 1;
  private static final int REGISTRY = 2;
  private static final int GREETED = 3;
  private static final int BOUND_SEAT = 4;
  private static final int NOTIFIER = 5;

  // Opcodes. Each interface counts its requests from 0, and its events likewise.
  private static final int SYNC = 0;
  private static final int GET_REGISTRY = 1;
  private static final int GLOBAL = 0;
  private static final int BIND = 0;
  private static final int GET_IDLE_TIMEOUT = 0;
  private static final int GET_IDLE_NOTIFICATION = 1;
  private static final int GET_INPUT_IDLE_NOTIFICATION = 2;

  // These two are the same in both idle protocols.
  private static final int DESTROY = 0;
  private static final int PAUSE_BEGAN = 0;

  /** An interface that the compositor offers, with the highest version that we both know. */
  private record Global(int name, int version) {}

  private final WaylandConnection connection;
  private final Clock clock;
  private final Map<String, Global> globals = new HashMap<>();

  /** The id of our newest object, which reports pauses if any are watched. */
  private int watch = NOTIFIER;

  private int pauseMillis;

  /** Empty unless a pause is going on. */
  private OptionalLong lastInputNanos = OptionalLong.empty();

  Compositor(Path path, Clock clock) throws IOException {
    this.clock = clock;
    connection = new WaylandConnection(path);
    try {
      greet();
    } catch (IOException e) {
      connection.close();
      throw e;
    }
  }

  int pid() {
    return connection.peer();
  }

  /** It is readable when {@link #takeReport} has more. */
  int descriptor() {
    return connection.descriptor();
  }

  boolean reportsPauses() {
    return globals.containsKey(SEAT)
        && (globals.containsKey(IDLE) || globals.containsKey(KDE_IDLE));
  }

  /** Asks for reports of pauses of at least that length, or for no reports if it is 0. */
  void watchPauses(int millis) {
    if (!reportsPauses() || millis == pauseMillis) {
      return;
    }
    try {
      if (pauseMillis != 0) {
        connection.send(watch, DESTROY);
      }
      pauseMillis = millis;
      lastInputNanos = OptionalLong.empty();
      if (millis != 0) {
        createWatch();
      }
    } catch (IOException gone) {
      pauseMillis = 0;
    }
  }

  /** Returns 0 for any time shorter than the watched pause, and nothing if no pause is watched. */
  OptionalLong millisSinceInput() {
    if (pauseMillis == 0) {
      return OptionalLong.empty();
    }
    catchUp();
    long now = clock.nanos();
    return OptionalLong.of(NANOSECONDS.toMillis(now - lastInputNanos.orElse(now)));
  }

  /**
   * Takes one event without waiting, and returns whether there was one. Throws if the compositor
   * has ended.
   */
  boolean takeReport() throws IOException {
    Event event = connection.next(0);
    if (event != null && event.object() == watch) {
      lastInputNanos =
          event.opcode() == PAUSE_BEGAN
              ? OptionalLong.of(clock.nanos() - MILLISECONDS.toNanos(pauseMillis))
              : OptionalLong.empty();
    }
    return event != null;
  }

  @Override
  public void close() {
    connection.close();
  }

  /** The event loop may come to a bell before it reads the report of the key that caused it. */
  private void catchUp() {
    try {
      boolean more = true;
      while (more) {
        more = takeReport();
      }
    } catch (IOException ended) {
      // The event loop learns of the end when it next calls takeReport.
      lastInputNanos = OptionalLong.empty();
    }
  }

  /** Version 2 of the idle protocol can ignore the programs that keep the screen awake. */
  private boolean reportsInputAlone() {
    Global idle = globals.get(IDLE);
    return idle != null && idle.version() >= 2;
  }

  private void createWatch() throws IOException {
    watch++;
    if (globals.containsKey(IDLE)) {
      int request = reportsInputAlone() ? GET_INPUT_IDLE_NOTIFICATION : GET_IDLE_NOTIFICATION;
      connection.send(NOTIFIER, request, watch, pauseMillis, BOUND_SEAT);
    } else {
      connection.send(NOTIFIER, GET_IDLE_TIMEOUT, watch, BOUND_SEAT, pauseMillis);
    }
  }

  /** Asks for the list of globals and then for a sync, whose answer marks the end of the list. */
  private void greet() throws IOException {
    connection.send(DISPLAY, GET_REGISTRY, REGISTRY);
    connection.send(DISPLAY, SYNC, GREETED);
    for (Event event = awaitEvent(); event.object() != GREETED; event = awaitEvent()) {
      if (event.object() == REGISTRY && event.opcode() == GLOBAL) {
        addGlobal(event.arguments());
      }
    }
    if (reportsPauses()) {
      bind(SEAT, BOUND_SEAT);
      bind(globals.containsKey(IDLE) ? IDLE : KDE_IDLE, NOTIFIER);
    }
  }

  private Event awaitEvent() throws IOException {
    Event event = connection.next(GREETING_MILLIS);
    if (event == null) {
      throw new IOException("the compositor does not answer");
    }
    return event;
  }

  /** The arguments are the global's number, the name of its interface, and its version. */
  private void addGlobal(ByteBuffer arguments) throws IOException {
    try {
      String type = WaylandConnection.stringAt(arguments, 4);
      int offered = arguments.getInt(arguments.limit() - 4);
      int known = type.equals(IDLE) ? 2 : 1;
      globals.putIfAbsent(type, new Global(arguments.getInt(0), Math.min(offered, known)));
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("the compositor's answer is not as expected", e);
    }
  }

  private void bind(String type, int object) throws IOException {
    Global global = requireNonNull(globals.get(type));
    int[] name = WaylandConnection.wordsOf(type);
    IntBuffer arguments = IntBuffer.allocate(name.length + 3);
    arguments.put(global.name()).put(name).put(global.version()).put(object);
    connection.send(REGISTRY, BIND, arguments.array());
  }
}
