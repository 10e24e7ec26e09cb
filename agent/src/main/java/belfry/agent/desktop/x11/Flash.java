package belfry.agent.desktop.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.desktop.FlashStyle;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Overlay;
import belfry.common.Clock;
import belfry.common.Scheduler;

/** The visual bell: a coloured frame that shows for a moment. */
final class Flash {
  /** We flash at most twice a second, which is below the rate that can bring on a seizure. */
  private static final int MIN_PERIOD_MILLIS = 500;

  private static final int MIN_GAP_MILLIS = 250;

  /** A window's frame is thin enough to leave a terminal's outermost text readable. */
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
   * Frames a window, or the screen if the window is 0. Returns false if the last flash was too
   * recent, or if the window is not on view.
   */
  boolean flash(int window, FlashStyle style) {
    if (clock.nanos() < nextNanos) {
      return false;
    }
    Overlay overlay =
        window == Core.NONE
            ? Overlay.frame(x, x.root(), style.rgb(), SCREEN_PIXELS)
            : Overlay.frame(x, window, style.rgb(), WINDOW_PIXELS);
    if (overlay == null) {
      return false;
    }
    int periodMillis = Math.max(MIN_PERIOD_MILLIS, style.millis() + MIN_GAP_MILLIS);
    nextNanos = clock.nanos() + MILLISECONDS.toNanos(periodMillis);
    timers.after(style.millis(), overlay::close);
    return true;
  }
}
