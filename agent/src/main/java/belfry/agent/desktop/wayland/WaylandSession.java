package belfry.agent.desktop.wayland;

import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.sway.Sway;
import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.Clock;
import belfry.common.Pools;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Follows the session's compositor, and each new one that takes its place.
 *
 * <p>It belongs to the event loop, which reads the compositor's reports as it reads any other
 * source. Waiting for a new compositor and greeting it can block, so a pool does that and hands the
 * connection over.
 */
public final class WaylandSession implements NativeWindows, Source {
  private record Running(Compositor compositor, Optional<Sway> sway) {}

  private final Path runtime = UserPaths.runtime().orElse(Path.of("/"));
  private final Path socket =
      runtime.resolve(UserPaths.environment("WAYLAND_DISPLAY", "wayland-0"));

  /** The wait for a compositor may never end, so it does not use the shared pool. */
  private final Executor pool = Pools.work(1, 4);

  private final Clock clock;
  private final EventLoop loop;

  /** Only the event loop writes this. It is volatile because look-ups read it in {@link #of}. */
  private volatile @Nullable Running running;

  private Runnable onEnd = () -> {};
  private int pauseMillis;
  private int runs;

  public WaylandSession(EventLoop loop, Clock clock) {
    this.loop = loop;
    this.clock = clock;
  }

  /** Whether the environment says that this process is in a Wayland session. */
  public static boolean isRunning() {
    return !UserPaths.environment("WAYLAND_DISPLAY", "").isEmpty()
        || UserPaths.environment("XDG_SESSION_TYPE", "").equals("wayland");
  }

  /**
   * Connects, and returns once the compositor has answered or failed to. {@code onEnd} runs on the
   * event loop each time that a compositor ends.
   */
  public void start(Runnable onEnd) {
    loop.check();
    this.onEnd = onEnd;
    connect(runs++).ifPresentOrElse(this::follow, this::followNext);
  }

  /**
   * Sets the shortest pause in the user's input that a flag or a rule asks about, or 0 if none
   * does.
   */
  public void watchPauses(int millis) {
    pauseMillis = millis;
    compositor().ifPresent(compositor -> compositor.watchPauses(millis));
  }

  @Override
  public List<Window> of(int pid) {
    return sway().map(sway -> sway.of(pid)).orElse(List.of());
  }

  @Override
  public boolean step() {
    Running now = running;
    if (now == null) {
      return false;
    }
    try {
      return now.compositor().takeReport();
    } catch (IOException ended) {
      running = null;
      loop.remove(this);
      now.compositor().close();
      onEnd.run();
      followNext();
      return true;
    }
  }

  @Override
  public int[] descriptors() {
    return compositor().stream().mapToInt(Compositor::descriptor).toArray();
  }

  Optional<Compositor> compositor() {
    loop.check();
    return Optional.ofNullable(running).map(Running::compositor);
  }

  Optional<Sway> sway() {
    return Optional.ofNullable(running).flatMap(Running::sway);
  }

  private void follow(Running next) {
    running = next;
    next.compositor().watchPauses(pauseMillis);
    loop.add(this);
    next.sway().ifPresent(sway -> pool.execute(sway::noteUrgentWindows));
  }

  private void followNext() {
    int run = runs++;
    pool.execute(
        () -> {
          Running next = awaitCompositor(run);
          loop.execute(() -> follow(next));
        });
  }

  /** Blocks until a compositor answers. It tries again each time that the socket's file changes. */
  private Running awaitCompositor(int run) {
    Semaphore changes = new Semaphore(0);
    FileWatch watch = new FileWatch(() -> List.of(socket), changes::release);
    try (watch) {
      Optional<Running> found = connect(run);
      while (found.isEmpty()) {
        changes.acquireUninterruptibly();
        found = connect(run);
      }
      return found.get();
    }
  }

  private Optional<Running> connect(int run) {
    try {
      Compositor compositor = new Compositor(socket, clock);
      Optional<Path> swaySocket = Sway.socketOf(compositor.pid(), runtime);
      return Optional.of(
          new Running(compositor, swaySocket.map(path -> new Sway(path, run, clock))));
    } catch (IOException notYet) {
      return Optional.empty();
    }
  }
}
