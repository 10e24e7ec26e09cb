package belfry.agent.desktop.sway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.desktop.NativeWindows;
import belfry.common.Clock;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * The windows of one run of sway. It asks when a bell needs to know, and so costs nothing between
 * bells. Any thread may use it.
 */
public final class Sway implements NativeWindows {
  /** One answer serves all the questions about a bell. */
  private static final long REUSE_NANOS = MILLISECONDS.toNanos(10);

  /** So that a bell waits for a hung sway only once. */
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  private static final int CONTAINER_BITS = 24;

  private final Path socket;
  private final int run;
  private final Clock clock;

  @GuardedBy("this")
  private List<SwayWindow> windows = List.of();

  @GuardedBy("this")
  private long nextLookNanos;

  /** The windows whose urgency was known before the latest look. */
  @GuardedBy("this")
  private final Set<Integer> urgentBefore = new HashSet<>();

  @GuardedBy("this")
  private final Set<Integer> urgentNow = new HashSet<>();

  /** Each sway counts its windows from 1, so their ids include the number of the {@code run}. */
  public Sway(Path socket, int run, Clock clock) {
    this.socket = socket;
    this.run = run % (1 << (Integer.SIZE - 1 - CONTAINER_BITS));
    this.clock = clock;
    nextLookNanos = clock.nanos();
  }

  /** Xwayland's windows keep the ids that X gave them. */
  int idOf(SwayWindow window) {
    return window.xWindow() != 0 ? window.xWindow() : -(run << CONTAINER_BITS | window.container());
  }

  @Override
  public synchronized List<Window> of(int pid) {
    List<Window> own = new ArrayList<>();
    for (SwayWindow window : windows()) {
      if (window.pid() == pid && pid != 0 && window.xWindow() == 0) {
        int id = idOf(window);
        own.add(
            new Window(
                id,
                window.focused(),
                window.urgent(),
                window.urgent() && !urgentBefore.contains(id)));
      }
    }
    return own;
  }

  public Optional<SwayWindow> window(int id) {
    return windows().stream().filter(window -> idOf(window) == id).findAny();
  }

  /** Returns false if the window has gone. */
  public boolean focus(int id) {
    return command(id, "focus");
  }

  /** sway takes the mark off when the window gets the focus. */
  public synchronized boolean markUrgent(int id) {
    urgentNow.add(id);
    return command(id, "urgent enable");
  }

  /** Urgency that the window shows from now on is new. */
  synchronized void noteFocus(int id) {
    urgentNow.remove(id);
  }

  /** Its events each hold one window. */
  SwayIpc subscribeToWindows() throws IOException {
    SwayIpc events = new SwayIpc(socket);
    try {
      events.ask(SwayIpc.SUBSCRIBE, "[\"window\"]");
      return events;
    } catch (IOException e) {
      events.close();
      throw e;
    }
  }

  /** None if sway does not answer. */
  public synchronized List<SwayWindow> windows() {
    if (clock.nanos() - nextLookNanos >= 0) {
      try (SwayIpc ipc = new SwayIpc(socket)) {
        windows = SwayWindow.allIn(ipc.ask(SwayIpc.GET_TREE, ""));
        urgentBefore.clear();
        urgentBefore.addAll(urgentNow);
        urgentNow.clear();
        urgentNow.addAll(windows.stream().filter(SwayWindow::urgent).map(this::idOf).toList());
        nextLookNanos = clock.nanos() + REUSE_NANOS;
      } catch (IOException e) {
        giveUp(e);
      }
    }
    return windows;
  }

  private synchronized boolean command(int id, String command) {
    Optional<SwayWindow> window = window(id);
    if (window.isEmpty()) {
      return false;
    }
    try (SwayIpc ipc = new SwayIpc(socket)) {
      ipc.ask(SwayIpc.COMMAND, "[con_id=" + window.get().container() + "] " + command);
      nextLookNanos = clock.nanos();
      return true;
    } catch (IOException e) {
      giveUp(e);
      return false;
    }
  }

  @GuardedBy("this")
  private void giveUp(IOException e) {
    LoggerFactory.getLogger(Sway.class).debug("sway: {}", e.getMessage());
    windows = List.of();
    nextLookNanos = clock.nanos() + RETRY_NANOS;
  }
}
