package belfry.agent.wayland;

import belfry.common.Threads;
import belfry.common.UserPaths;
import java.io.IOException;
import java.io.OutputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/** A Wayland session gives no bells, but the agent lasts as long as it does. */
public final class WaylandSession {
  private WaylandSession() {}

  public static boolean isRunning() {
    return !socketName().isEmpty()
        || UserPaths.environment("XDG_SESSION_TYPE", "").equals("wayland");
  }

  /** Runs {@code task} when the compositor ends; never, if it cannot be reached now. */
  public static void onEnd(Runnable task) {
    Path socket = UserPaths.variable("XDG_RUNTIME_DIR").orElse(Path.of("/")).resolve(socketName());
    Threads.start(
        "wayland",
        () -> {
          if (awaitHangUp(socket)) {
            task.run();
          }
        });
  }

  /** A client that asks nothing is sent nothing, so this sleeps. */
  private static boolean awaitHangUp(Path socket) {
    try (SocketChannel compositor = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      Channels.newInputStream(compositor).transferTo(OutputStream.nullOutputStream());
      return true;
    } catch (IOException unreachable) {
      return false;
    }
  }

  private static String socketName() {
    return UserPaths.environment("WAYLAND_DISPLAY", "");
  }
}
