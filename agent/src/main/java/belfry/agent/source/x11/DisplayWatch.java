package belfry.agent.source.x11;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.common.paths.UserPaths;
import belfry.common.posix.StartWatch;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * Opens a display when its server is there.
 *
 * <p>A Wayland compositor may hold the display's socket itself, and start Xwayland when a client
 * connects. To try that socket would start a server that nobody wants, so there we wait until
 * someone else has started it.
 */
public final class DisplayWatch {
  private static final int RETRY_MILLIS = 700;
  private static final int STARTING_MILLIS = 30;
  private static final String XWAYLAND = "Xwayland";
  private final String display;
  private final boolean wayland;

  public DisplayWatch(String display, boolean wayland) {
    this.display = display;
    this.wayland = wayland;
  }

  /** Fails, with the reason, if it is not there now. */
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
    return !holder.isEmpty()
        && !holder.startsWith("X")
        && ProcessTable.SYSTEM.all().stream()
            .noneMatch(
                pid ->
                    ProcessTable.SYSTEM.name(pid).equals(XWAYLAND)
                        && ProcessTable.SYSTEM.arguments(pid).contains(local.group(1)));
  }

  /** Calls {@code opened} once, on a thread of its own. */
  public void whenThere(Consumer<XServer> opened) {
    Threads.start("display", () -> opened.accept(await()));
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

  private void awaitXwayland() {
    try (StartWatch starts =
        new StartWatch(UserPaths.program(XWAYLAND).orElse(Path.of("/usr/bin", XWAYLAND)))) {
      if (wouldStartServer()) {
        starts.await();
        Threads.pause(STARTING_MILLIS);
      }
    }
  }

  /** The name of the process that holds a display's lock, or empty. */
  private static String lockHolder(Path lock) {
    try {
      return ProcessTable.SYSTEM.name(Integer.parseInt(Text.read(lock).replaceAll("\\D", "")));
    } catch (Failure | NumberFormatException noHolder) {
      return "";
    }
  }
}
