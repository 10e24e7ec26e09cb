package belfry.agent;

import belfry.agent.config.Configuration;
import belfry.agent.config.DesktopNeeds;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.wayland.WaylandDesktop;
import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.v1.WindowsUnknown;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The seat's desktop as it is now. An X display may come and go, and a Wayland session may surround
 * it, so the other parts ask here each time. The event loop owns it.
 */
final class SeatDesktop implements Supplier<Desktop> {
  private final EventLoop loop;
  private final Clock clock;
  private Desktop x = Desktop.NONE;
  private @Nullable WaylandSession session;
  private @Nullable Desktop wayland;

  SeatDesktop(EventLoop loop, Clock clock) {
    this.loop = loop;
    this.clock = clock;
  }

  @Override
  public Desktop get() {
    loop.check();
    return wayland == null ? x : wayland;
  }

  void setX(Desktop desktop) {
    loop.check();
    x = desktop;
  }

  void join(WaylandSession joined) {
    loop.check();
    session = joined;
    wayland = new WaylandDesktop(joined, () -> x, loop, clock);
  }

  /** Says what kind of compositor runs, if it tells us nothing of its windows. */
  Optional<WindowsUnknown> windowsUnknown() {
    return session == null ? Optional.empty() : session.windowsUnknown();
  }

  /** A compositor reports only those pauses in the user's input that it was asked to watch. */
  void followSettings(Configuration configuration) {
    if (session != null) {
      session.watchPauses(new DesktopNeeds(configuration).shortestPauseMillis());
    }
  }
}
