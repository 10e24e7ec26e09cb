package belfry.agent.desktop.sway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.desktop.NativeWindows;
import belfry.common.Clock;
import belfry.common.paths.UserPaths;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * The windows of one run of sway.
 *
 * <p>We ask sway and do not follow it. Its tree is read when a bell needs it, and {@link
 * SwayFocusWatch} reads its events only while a bell waits to be seen. So a window whose title
 * keeps changing costs nothing.
 *
 * <p>The event loop and the look-ups' threads both ask, and share each answer, so this class has a
 * lock.
 */
public final class Sway implements NativeWindows {
  /** An answer is reused for this long, so that it serves all the questions about one bell. */
  private static final long REUSE_NANOS = MILLISECONDS.toNanos(10);

  /**
   * After a failure we do not ask for this long, so that a bell waits for a hung sway only once.
   */
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  private static final int CONTAINER_BITS = 24;

  private final Path socket;
  private final int run;
  private final Clock clock;

  @GuardedBy("this")
  private List<SwayWindow> windows = List.of();

  @GuardedBy("this")
  private long nextLookNanos;

  /** The windows that were already known to be urgent before we last read the tree. */
  @GuardedBy("this")
  private final Set<Integer> urgentBefore = new HashSet<>();

  @GuardedBy("this")
  private final Set<Integer> urgentNow = new HashSet<>();

  /**
   * Each sway numbers its windows from 1. Our ids include the number of the {@code run}, so that a
   * new sway's window is never taken for one of the last.
   */
  public Sway(Path socket, int run, Clock clock) {
    this.socket = socket;
    this.run = run % (1 << (Integer.SIZE - 1 - CONTAINER_BITS));
    this.clock = clock;
    nextLookNanos = clock.nanos();
  }

  /**
   * Finds the IPC socket of the compositor with that pid, if it is sway. {@code SWAYSOCK} is only
   * the second choice, because inside tmux it may name an earlier sway, and a systemd unit may not
   * have it at all.
   */
  public static Optional<Path> socketOf(int pid, Path runtime) {
    Optional<Path> named = UserPaths.variable("SWAYSOCK").filter(Files::exists);
    try (DirectoryStream<Path> own =
        Files.newDirectoryStream(runtime, "sway-ipc.*." + pid + ".sock")) {
      Iterator<Path> each = own.iterator();
      return each.hasNext() ? Optional.of(each.next()) : named;
    } catch (IOException e) {
      return named;
    }
  }

  /**
   * Reads the tree, so that a window which is urgent already is not taken for one that has just
   * rung.
   */
  public void noteUrgentWindows() {
    var unused = windows();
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
        boolean newlyUrgent = window.urgent() && !urgentBefore.contains(id);
        own.add(new Window(id, window.focused(), window.urgent(), newlyUrgent));
      }
    }
    return own;
  }

  int focusedWindow() {
    return windows().stream().filter(SwayWindow::focused).mapToInt(this::idOf).findAny().orElse(0);
  }

  Optional<SwayWindow> window(int id) {
    return windows().stream().filter(window -> idOf(window) == id).findAny();
  }

  /** Returns false if the window has gone. */
  boolean focus(int id) {
    return command(id, "focus");
  }

  /** sway takes the mark off when the window gets the focus. */
  synchronized boolean markUrgent(int id) {
    urgentNow.add(id);
    return command(id, "urgent enable");
  }

  /** The focus has cleared the window's urgency, so any that it shows from now on is new. */
  synchronized void noteFocus(int id) {
    urgentNow.remove(id);
  }

  /** Opens a connection on which sway sends an event for each change of any window. */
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

  /** Returns no windows if sway does not answer. */
  private synchronized List<SwayWindow> windows() {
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
