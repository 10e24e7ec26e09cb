package belfry.agent.desktop.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.desktop.FlashStyle;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Overlay;
import belfry.common.Clock;
import belfry.common.Scheduler;

/** The visual bell. */
final class Flash {
  /** At most two flashes a second, which is below the rate that can bring on a seizure. */
  private static final int MIN_PERIOD_MILLIS = 500;

  private static final int MIN_GAP_MILLIS = 250;

  /** Thin enough to leave a terminal's outermost text readable. */
  private static final int WINDOW_PIXELS = 4;

  private static final int SCREEN_PIXELS = 12;

  private final Connection x;
  private final Scheduler timers;
  private final Clock clock;
  private long nextNanos;

  Flash(Connection x, Scheduler timers, Clock clock) {
    this.x = x;
    this.timers = timers;
    this.clock = clock;
    nextNanos = clock.nanos();
  }

  /**
   * Frames a window, or the screen if there is none. A window that is not on view gets no flash.
   */
  boolean flash(int window, FlashStyle style) {
    Overlay overlay =
        clock.nanos() < nextNanos
            ? null
            : Overlay.frame(
                x,
                window == Core.NONE ? x.root() : window,
                style.rgb(),
                window == Core.NONE ? SCREEN_PIXELS : WINDOW_PIXELS);
    if (overlay != null) {
      nextNanos =
          clock.nanos()
              + MILLISECONDS.toNanos(Math.max(MIN_PERIOD_MILLIS, style.millis() + MIN_GAP_MILLIS));
      timers.after(style.millis(), overlay::close);
    }
    return overlay != null;
  }
}
