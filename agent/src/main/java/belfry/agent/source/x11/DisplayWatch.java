package belfry.agent.source.x11;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.common.paths.UserPaths;
import belfry.common.posix.StartWatch;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * Opens a display, at once or when its server appears.
 *
 * <p>A Wayland compositor may hold the display's socket itself, and start Xwayland when a client
 * connects. If we tried that socket we would start a server that nobody wants, so there we wait
 * until someone else has started it.
 */
public final class DisplayWatch {
  private static final int RETRY_MILLIS = 700;
  private static final int STARTING_MILLIS = 30;
  private static final String XWAYLAND = "Xwayland";
  private final String display;
  private final boolean wayland;

  /** The wait for a server may never end, so it does not use the shared pool. */
  private final Executor pool = Pools.work(1, 4);

  public DisplayWatch(String display, boolean wayland) {
    this.display = display;
    this.wayland = wayland;
  }

  /** Fails, giving the reason, if the server is not there now. */
  public XServer open() {
    if (wouldStartServer()) {
      throw new Failure("Xwayland is not running on display \"" + display + "\"");
    }
    return new XServer(display);
  }

  /** Whether connecting would start an Xwayland that is not running. */
  public boolean wouldStartServer() {
    Matcher local = Pattern.compile("(:(\\d+))(\\.\\d+)?").matcher(display);
    if (!wayland || !local.matches()) {
      return false;
    }
    String holder = lockHolder(Path.of("/tmp/.X" + local.group(2) + "-lock"));
    boolean heldByCompositor = !holder.isEmpty() && !holder.startsWith("X");
    return heldByCompositor && !isXwaylandRunning(local.group(1));
  }

  private static boolean isXwaylandRunning(String display) {
    ProcessTable processes = ProcessTable.SYSTEM;
    return processes.all().stream()
        .anyMatch(
            pid ->
                processes.name(pid).equals(XWAYLAND) && processes.arguments(pid).contains(display));
  }

  /**
   * Calls {@code opened} once, when the server has appeared. That callback runs in a pool, and may
   * block.
   */
  public void whenThere(Consumer<XServer> opened) {
    pool.execute(() -> opened.accept(await()));
  }

  private XServer await() {
    while (true) {
      Threads.pause(RETRY_MILLIS);
      if (wouldStartServer()) {
        awaitXwayland();
      }
      try {
        return open();
      } catch (Failure notYet) {
        LoggerFactory.getLogger(DisplayWatch.class).trace("{}", notYet.getMessage());
      }
    }
  }

  /** Sleeps until someone starts Xwayland, so that a session without X costs no wake-ups. */
  private void awaitXwayland() {
    try (StartWatch starts =
        new StartWatch(UserPaths.program(XWAYLAND).orElse(Path.of("/usr/bin", XWAYLAND)))) {
      if (wouldStartServer()) {
        starts.await();
        Threads.pause(STARTING_MILLIS);
      }
    }
  }

  /** Returns the name of the process that holds a display's lock file, or an empty string. */
  private static String lockHolder(Path lock) {
    try {
      return ProcessTable.SYSTEM.name(Integer.parseInt(Text.read(lock).replaceAll("\\D", "")));
    } catch (Failure | NumberFormatException noHolder) {
      return "";
    }
  }
}
