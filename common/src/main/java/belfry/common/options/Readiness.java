package belfry.common.options;

import belfry.common.Failure;
import belfry.common.log.LogLines;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/**
 * Tells whoever started this process how the start went.
 *
 * <p>A JVM cannot fork, so the launcher does that for it. The launcher starts Java detached and
 * reads one word from a pipe. The word is an exit status, or a request to be run in the foreground
 * instead.
 */
public final class Readiness {
  private static final int LAUNCHER_PIPE = 3;
  private static final AtomicBoolean launcherWaits =
      new AtomicBoolean(Boolean.getBoolean("belfry.background"));

  private Readiness() {}

  /**
   * Asks the launcher to run us again in the foreground. Returns true if it will, and this process
   * should now just exit.
   */
  public static boolean askForForeground() {
    return tellLauncher("foreground");
  }

  /**
   * Tells the launcher and systemd that we are ready. Unless we are {@code talkative}, we also let
   * go of any pipe on our output, so that its reader does not wait for us to end.
   */
  public static void ready(boolean talkative) {
    LogLines.flush();
    if (launcherWaits.get() && !talkative) {
      try {
        Posix.releaseIfPipe(1);
        Posix.releaseIfPipe(2);
      } catch (IOException e) {
        throw Failure.of("cannot inspect /proc/self/fd", e);
      }
    }
    tellLauncher("0");
    String systemd = System.getenv("NOTIFY_SOCKET");
    if (systemd != null && !Posix.sendDatagram(systemd, "READY=1")) {
      LoggerFactory.getLogger(Readiness.class).warn("cannot notify systemd at {}", systemd);
    }
  }

  static void exiting(int status) {
    tellLauncher(Integer.toString(status));
  }

  private static boolean tellLauncher(String word) {
    boolean waiting = launcherWaits.getAndSet(false);
    if (waiting) {
      Posix.writeAndClose(LAUNCHER_PIPE, word);
    }
    return waiting;
  }
}
