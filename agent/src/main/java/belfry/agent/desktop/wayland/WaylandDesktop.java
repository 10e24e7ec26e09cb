package belfry.agent.desktop.wayland;

import belfry.agent.desktop.sway.SwayWindow;
import belfry.agent.desktop.sway.Sway;
import belfry.agent.desktop.gnome.MutterIdle;
import belfry.agent.desktop.sway.SwayFocusWatch;

import static belfry.agent.desktop.NativeWindows.isNative;
import static java.util.stream.Collectors.toSet;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.FlashStyle;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The desktop of a Wayland session. sway answers for native windows, and Xwayland, while it runs,
 * for its own. Runs on the event thread.
 */
public final class WaylandDesktop implements Desktop {
  private final WaylandSession session;
  private final Supplier<Desktop> xwayland;
  private final EventLoop loop;
  private final IntConsumer seen;
  private final MutterIdle gnome;
  private @Nullable SwayFocusWatch focusWatch;

  /** {@code seen} is told when a watched native window gets the focus, or goes. */
  public WaylandDesktop(
      WaylandSession session,
      Supplier<Desktop> xwayland,
      EventLoop loop,
      Clock clock,
      IntConsumer seen) {
    this.session = session;
    this.xwayland = xwayland;
    this.loop = loop;
    this.seen = seen;
    gnome = new MutterIdle(clock);
  }

  @Override
  public String name() {
    return session.sway().isPresent()
        ? "under sway"
        : session.compositor().isPresent()
            ? "under this Wayland compositor"
            : "while no Wayland compositor answers";
  }

  @Override
  public boolean has(Feature feature) {
    return switch (feature) {
      case FOCUS, URGENCY -> session.sway().isPresent();
      case IDLE_TIME -> pausingCompositor().isPresent() || gnome.millisSinceInput().isPresent();
      case TYPING -> true;
      case FLASH, LOCK_KEYS -> false;
    };
  }

  @Override
  public boolean hasFocus(View view) {
    return isNative(view.window())
        ? window(view.window()).filter(SwayWindow::focused).isPresent()
        : xwayland.get().hasFocus(view);
  }

  /** An app id is the user's to choose, so it stands for X's instance and not its class. */
  @Override
  public Optional<Program> programOf(int id) {
    return isNative(id)
        ? window(id).map(it -> new Program("", it.appId(), "", it.title(), it.pid(), it.pid(), id))
        : xwayland.get().programOf(id);
  }

  @Override
  public List<Integer> windowsOf(int pid) {
    List<Integer> windows = session.of(pid).stream().map(NativeWindows.Window::id).toList();
    return windows.isEmpty() ? xwayland.get().windowsOf(pid) : windows;
  }

  @Override
  public boolean seesKeysOf(Place place) {
    return !place.views().isEmpty()
        && place.views().stream().noneMatch(view -> isNative(view.window()));
  }

  @Override
  public OptionalLong millisSinceKey() {
    return xwayland.get().millisSinceKey();
  }

  /** Xwayland's own time would leave out all input to native windows. */
  @Override
  public OptionalLong millisSinceInput() {
    return pausingCompositor().map(Compositor::millisSinceInput).orElseGet(gnome::millisSinceInput);
  }

  @Override
  public boolean timesInputClosely() {
    boolean keptAwake =
        session.sway().stream()
            .flatMap(sway -> sway.windows().stream())
            .anyMatch(SwayWindow::keepsScreenAwake);
    return pausingCompositor().map(it -> it.reportsShortPauses(keptAwake)).orElse(true);
  }

  @Override
  public String keyboardNews(Bell bell) {
    return xwayland.get().keyboardNews(bell);
  }

  @Override
  public boolean flash(int window, FlashStyle style) {
    return xwayland.get().flash(isNative(window) ? 0 : window, style);
  }

  @Override
  public boolean markUrgent(int window) {
    return isNative(window)
        ? session.sway().filter(sway -> sway.markUrgent(window)).isPresent()
        : xwayland.get().markUrgent(window);
  }

  @Override
  public void watchFocus(Set<Integer> windows) {
    xwayland.get().watchFocus(windows.stream().filter(id -> !isNative(id)).collect(toSet()));
    // No event would ever name a window that has closed already.
    Set<Integer> open =
        windows.stream().filter(id -> isNative(id) && window(id).isPresent()).collect(toSet());
    boolean watched = focusWatch != null && focusWatch.watch(open);
    Optional<Sway> sway = session.sway();
    if (!watched && !open.isEmpty() && sway.isPresent()) {
      try {
        focusWatch = new SwayFocusWatch(sway.get(), open, loop, seen);
        loop.add(focusWatch);
      } catch (IOException e) {
        LoggerFactory.getLogger(WaylandDesktop.class).debug("sway: {}", e.getMessage());
      }
    }
  }

  /** sway would answer X's way of asking with no more than the urgency hint. */
  @Override
  public boolean raise(int window) {
    return session.sway().filter(sway -> sway.focus(window)).isPresent()
        || (!isNative(window) && xwayland.get().raise(window));
  }

  private Optional<SwayWindow> window(int id) {
    return session.sway().flatMap(sway -> sway.window(id));
  }

  private Optional<Compositor> pausingCompositor() {
    return session.compositor().filter(Compositor::reportsPauses);
  }
}
