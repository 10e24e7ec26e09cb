package belfry.agent.cue.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.Overlay;
import belfry.common.Clock;
import belfry.common.Scheduler;
import org.jspecify.annotations.Nullable;

/** The visual bell. */
final class Flash {
  /** At most two flashes a second, which is below the rate that can bring on a seizure. */
  private static final long GAP_NANOS = MILLISECONDS.toNanos(500);

  private static final int LENGTH_MILLIS = 120;

  /** Shows against light and dark alike. */
  private static final int AMBER = 0xffb000;

  private final Connection x;
  private final Core core;
  private final Scheduler timers;
  private final Clock clock;
  private long last;

  Flash(Connection x, Core core, Scheduler timers, Clock clock) {
    this.x = x;
    this.core = core;
    this.timers = timers;
    this.clock = clock;
    last = clock.nanos() - GAP_NANOS;
  }

  /** Flashes the screen instead if there is no window, or it is not on view. */
  void flash(int window) {
    if (clock.nanos() - last < GAP_NANOS) {
      return;
    }
    Overlay overlay = window == Core.NONE ? null : cover(window);
    overlay = overlay == null ? cover(x.root()) : overlay;
    last = clock.nanos();
    if (overlay != null) {
      timers.after(LENGTH_MILLIS, overlay::close);
    }
  }

  private @Nullable Overlay cover(int window) {
    return Overlay.cover(x, core, window, AMBER, 0.5);
  }
}
