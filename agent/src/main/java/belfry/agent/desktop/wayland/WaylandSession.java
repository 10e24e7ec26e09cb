package belfry.agent.desktop.wayland;

import belfry.agent.desktop.sway.Sway;

import belfry.agent.desktop.NativeWindows;
import belfry.common.Clock;
import belfry.common.Threads;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Follows the session's compositor, and each one that takes its place. Any thread may use it. */
public final class WaylandSession implements NativeWindows {
  private record Running(Compositor compositor, Optional<Sway> sway) {}

  private final Path runtime = UserPaths.runtime().orElse(Path.of("/"));
  private final Path socket =
      runtime.resolve(UserPaths.environment("WAYLAND_DISPLAY", "wayland-0"));
  private final Clock clock;
  private volatile @Nullable Running running;
  private volatile int pauseMillis;
  private int runs;

  public WaylandSession(Clock clock) {
    this.clock = clock;
  }

  public static boolean isRunning() {
    return !UserPaths.environment("WAYLAND_DISPLAY", "").isEmpty()
        || UserPaths.environment("XDG_SESSION_TYPE", "").equals("wayland");
  }

  /**
   * Returns once the compositor has answered or failed to. {@code onEnd} runs, on a thread of its
   * own, whenever one ends.
   */
  public void start(Runnable onEnd) {
    connect();
    Threads.start(
        "wayland",
        () -> {
          while (true) {
            Running now = awaitCompositor();
            // A window that is urgent already has not rung for us.
            now.sway().ifPresent(Sway::windows);
            now.compositor().follow();
            running = null;
            onEnd.run();
          }
        });
  }

  /** The shortest pause in the user's input that a flag or a rule cares about; 0 for none. */
  public synchronized void watchPauses(int millis) {
    pauseMillis = millis;
    compositor().ifPresent(compositor -> compositor.watchPauses(millis));
  }

  @Override
  public List<Window> of(int pid) {
    return sway().map(sway -> sway.of(pid)).orElse(List.of());
  }

  Optional<Compositor> compositor() {
    return Optional.ofNullable(running).map(Running::compositor);
  }

  Optional<Sway> sway() {
    return Optional.ofNullable(running).flatMap(Running::sway);
  }

  private Running awaitCompositor() {
    Running now = running;
    if (now != null) {
      return now;
    }
    Semaphore changes = new Semaphore(0);
    FileWatch watch = new FileWatch(() -> List.of(socket), changes::release);
    for (now = connect(); now == null; now = connect()) {
      changes.acquireUninterruptibly();
    }
    watch.close();
    return now;
  }

  private @Nullable Running connect() {
    try {
      Compositor compositor = new Compositor(socket, clock);
      Optional<Sway> sway = swaySocket(compositor.pid()).map(path -> new Sway(path, runs++, clock));
      running = new Running(compositor, sway);
      synchronized (this) {
        compositor.watchPauses(pauseMillis);
      }
      return running;
    } catch (IOException notYet) {
      return null;
    }
  }

  /** SWAYSOCK may be an earlier sway's, as in tmux, and a systemd unit may not have it. */
  private Optional<Path> swaySocket(int pid) {
    Optional<Path> named = UserPaths.variable("SWAYSOCK").filter(Files::exists);
    try (DirectoryStream<Path> own =
        Files.newDirectoryStream(runtime, "sway-ipc.*." + pid + ".sock")) {
      var each = own.iterator();
      return each.hasNext() ? Optional.of(each.next()) : named;
    } catch (IOException e) {
      return named;
    }
  }
}
