package belfry.agent.desktop.wayland;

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
import belfry.agent.desktop.gnome.MutterIdle;
import belfry.common.Clock;
import belfry.common.Owner;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The desktop of a Wayland session. It passes each question to whoever can answer it: the
 * compositor's own interface for a native window, and Xwayland, while it runs, for an X window. It
 * belongs to the event loop.
 *
 * <p>Wayland tells us when there was input, but not where it went. So a native window's keys count
 * as unseen here, and whoever asks about typing must look at the tty.
 */
public final class WaylandDesktop implements Desktop {
  private final WaylandSession session;
  private final Supplier<Desktop> xwayland;
  private final Owner loop;
  private final MutterIdle gnome;

  public WaylandDesktop(
      WaylandSession session, Supplier<Desktop> xwayland, Owner loop, Clock clock) {
    this.session = session;
    this.xwayland = xwayland;
    this.loop = loop;
    gnome = new MutterIdle(clock);
  }

  @Override
  public String name() {
    if (session.compositor().isEmpty()) {
      return "while no Wayland compositor answers";
    }
    Desktop own = session.nativeDesktop();
    return own == Desktop.NONE ? "under this Wayland compositor" : own.name();
  }

  @Override
  public boolean has(Feature feature) {
    return switch (feature) {
      case IDLE_TIME -> pausingCompositor().isPresent() || gnome.millisSinceInput().isPresent();
      case TYPING -> true;
      case FOCUS, URGENCY, FLASH, LOCK_KEYS -> session.nativeDesktop().has(feature);
    };
  }

  @Override
  public boolean hasFocus(View view) {
    return !session.isCovered() && desktopOf(view.window()).hasFocus(view);
  }

  @Override
  public int focusedWindow() {
    int focused = session.nativeDesktop().focusedWindow();
    return focused == 0 && !session.isCovered() ? xwayland().focusedWindow() : focused;
  }

  @Override
  public String busPathOf(int window) {
    return desktopOf(window).busPathOf(window);
  }

  @Override
  public Optional<Program> programOf(int window) {
    return desktopOf(window).programOf(window);
  }

  @Override
  public List<Integer> windowsOf(int pid) {
    List<Integer> windows = session.nativeDesktop().windowsOf(pid);
    return windows.isEmpty() ? xwayland().windowsOf(pid) : windows;
  }

  @Override
  public List<Integer> byLastFocus(int pid) {
    List<Integer> windows = session.nativeDesktop().byLastFocus(pid);
    return windows.isEmpty() ? xwayland().byLastFocus(pid) : windows;
  }

  @Override
  public boolean seesKeysOf(Place place) {
    return !place.views().isEmpty()
        && place.views().stream().noneMatch(view -> isNative(view.window()));
  }

  @Override
  public OptionalLong millisSinceKey() {
    return xwayland().millisSinceKey();
  }

  /** Xwayland is not asked, because it does not see input to native windows. */
  @Override
  public OptionalLong millisSinceInput() {
    return pausingCompositor().map(Compositor::millisSinceInput).orElseGet(gnome::millisSinceInput);
  }

  @Override
  public String keyboardNews(Bell bell) {
    return xwayland().keyboardNews(bell);
  }

  /** We cannot draw in a native window, so Xwayland's screen is flashed in its place. */
  @Override
  public boolean flash(int window, FlashStyle style) {
    return xwayland().flash(isNative(window) ? 0 : window, style);
  }

  @Override
  public boolean markUrgent(int window) {
    return desktopOf(window).markUrgent(window);
  }

  @Override
  public void watchFocus(Set<Integer> windows) {
    xwayland().watchFocus(windows.stream().filter(id -> !isNative(id)).collect(toSet()));
    session
        .nativeDesktop()
        .watchFocus(windows.stream().filter(NativeWindows::isNative).collect(toSet()));
  }

  /**
   * The compositor is tried first even for an X window, because sway answers X's request to raise a
   * window only by marking it urgent.
   */
  @Override
  public boolean raise(int window) {
    return session.nativeDesktop().raise(window) || (!isNative(window) && xwayland().raise(window));
  }

  private Desktop desktopOf(int window) {
    return isNative(window) ? session.nativeDesktop() : xwayland();
  }

  private Desktop xwayland() {
    loop.check();
    return xwayland.get();
  }

  private Optional<Compositor> pausingCompositor() {
    return session.compositor().filter(Compositor::reportsPauses);
  }
}
