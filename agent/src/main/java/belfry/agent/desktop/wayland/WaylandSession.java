package belfry.agent.desktop.wayland;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.gnome.ShellExtension;
import belfry.agent.desktop.kde.KwinScript;
import belfry.agent.desktop.report.ReportedDesktop;
import belfry.agent.desktop.report.WindowScript;
import belfry.agent.desktop.sway.Sway;
import belfry.agent.desktop.sway.SwayDesktop;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.Clock;
import belfry.common.Pools;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import belfry.common.posix.UnixConnection;
import belfry.v1.WindowsUnknown;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows the session's compositor, and each new one that takes its place.
 *
 * <p>It belongs to the event loop, which reads the compositor's reports as it reads any other
 * source. Waiting for a new compositor and greeting it can block, so a pool does that and hands the
 * connection over.
 */
public final class WaylandSession implements NativeWindows, Source {
  /** One run of a compositor, with whatever tells us of its native windows. */
  private record Running(
      Compositor compositor,
      Optional<Sway> sway,
      Optional<ReportedDesktop> reported,
      Desktop desktop,
      NativeWindows windows) {}

  private final Path runtime = UserPaths.runtime().orElse(Path.of("/"));
  private final Path socket =
      runtime.resolve(UserPaths.environment("WAYLAND_DISPLAY", "wayland-0"));

  /** The wait for a compositor may never end, so it does not use the shared pool. */
  private final Executor pool = Pools.work(1, 4);

  private final Clock clock;
  private final EventLoop loop;

  /** Only the event loop writes this. It is volatile because look-ups read it in {@link #of}. */
  private volatile @Nullable Running running;

  private IntConsumer seen = window -> {};
  private Runnable onEnd = () -> {};
  private int pauseMillis;
  private int swayRuns;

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
   * event loop each time that a compositor ends, and {@code seen} when a watched native window gets
   * or loses the focus, or closes.
   */
  public void start(IntConsumer seen, Runnable onEnd) {
    loop.check();
    this.seen = seen;
    this.onEnd = onEnd;
    connect().ifPresentOrElse(this::follow, this::followNext);
  }

  /**
   * Sets the shortest pause in the user's input that a flag or a rule asks about, or 0 if none
   * does.
   */
  public void watchPauses(int millis) {
    pauseMillis = millis;
    compositor().ifPresent(compositor -> compositor.watchPauses(millis));
  }

  /** Says what kind of compositor runs, if it tells us nothing of its windows. */
  public Optional<WindowsUnknown> windowsUnknown() {
    if (nativeDesktop().has(Feature.FOCUS)) {
      return Optional.empty();
    }
    return Optional.of(
        reported().map(ReportedDesktop::absence).orElse(WindowsUnknown.WINDOWS_UNKNOWN_ELSEWHERE));
  }

  @Override
  public List<Window> of(int pid) {
    Running now = running;
    return now == null ? List.of() : now.windows().of(pid);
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
      now.reported().ifPresent(ReportedDesktop::close);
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

  /** Returns whoever answers for native windows. Most compositors tell us nothing about them. */
  Desktop nativeDesktop() {
    loop.check();
    return Optional.ofNullable(running).map(Running::desktop).orElse(Desktop.NONE);
  }

  /** Whether the compositor itself takes the keys, as it does while the screen is locked. */
  boolean isCovered() {
    return reported().filter(ReportedDesktop::isCovered).isPresent();
  }

  private Optional<ReportedDesktop> reported() {
    return Optional.ofNullable(running).flatMap(Running::reported);
  }

  private void follow(Compositor compositor) {
    running = recognize(compositor);
    compositor.watchPauses(pauseMillis);
    loop.add(this);
  }

  /** Starts to learn the compositor's windows, if we know a way. */
  private Running recognize(Compositor compositor) {
    Optional<WindowScript> script = scriptFor(ProcessTable.SYSTEM.name(compositor.pid()));
    if (script.isPresent()) {
      var desktop = new ReportedDesktop(script.get(), compositor.pid(), loop, clock, seen);
      desktop.connect();
      return new Running(
          compositor, Optional.empty(), Optional.of(desktop), desktop, desktop.windows());
    }
    Optional<Path> swaySocket = Sway.socketOf(compositor.pid(), runtime);
    if (swaySocket.isPresent()) {
      Sway sway = new Sway(swaySocket.get(), swayRuns++, clock);
      pool.execute(sway::noteUrgentWindows);
      return new Running(
          compositor, Optional.of(sway), Optional.empty(), new SwayDesktop(sway, loop, seen), sway);
    }
    return new Running(
        compositor, Optional.empty(), Optional.empty(), Desktop.NONE, NativeWindows.NONE);
  }

  /** The process that made the socket may be a wrapper, such as kwin_wayland_wrapper. */
  static Optional<WindowScript> scriptFor(String process) {
    if (process.contains("gnome-shell")) {
      return Optional.of(new ShellExtension());
    }
    return process.contains("kwin_wayland") ? Optional.of(new KwinScript()) : Optional.empty();
  }

  private void followNext() {
    pool.execute(
        () -> {
          Compositor next = awaitCompositor();
          loop.execute(() -> follow(next));
        });
  }

  /**
   * Blocks until a compositor answers. It tries again each time that the socket's file changes.
   * KWin's wrapper keeps one socket through a restart, so a socket that takes a connection is also
   * tried again each second.
   */
  private Compositor awaitCompositor() {
    Semaphore changes = new Semaphore(0);
    FileWatch watch = new FileWatch(() -> List.of(socket), changes::release);
    try (watch) {
      Optional<Compositor> found = connect();
      while (found.isEmpty()) {
        if (isListening()) {
          LockSupport.parkNanos(SECONDS.toNanos(1));
        } else {
          changes.acquireUninterruptibly();
        }
        found = connect();
      }
      return found.get();
    }
  }

  private boolean isListening() {
    try {
      new UnixConnection(socket).close();
      return true;
    } catch (IOException nobody) {
      return false;
    }
  }

  private Optional<Compositor> connect() {
    try {
      return Optional.of(new Compositor(socket, clock));
    } catch (IOException notYet) {
      return Optional.empty();
    }
  }
}
