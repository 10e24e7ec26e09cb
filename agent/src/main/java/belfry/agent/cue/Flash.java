package belfry.agent.cue;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.capture.CaptureLoop;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.Overlay;
import org.jspecify.annotations.Nullable;

/** The visual bell. */
public final class Flash {
  /** At most two flashes a second, which is below the rate that can bring on a seizure. */
  private static final long GAP_NANOS = MILLISECONDS.toNanos(500);

  private static final int LENGTH_MILLIS = 120;

  /** Shows against light and dark alike. */
  private static final int AMBER = 0xffb000;

  private final Connection x;
  private final Core core;
  private final CaptureLoop loop;
  private long last = System.nanoTime() - GAP_NANOS;

  public Flash(Connection x, Core core, CaptureLoop loop) {
    this.x = x;
    this.core = core;
    this.loop = loop;
  }

  /** Flashes the screen instead if there is no window, or it is not on view. */
  public void flash(int window) {
    if (System.nanoTime() - last < GAP_NANOS) {
      return;
    }
    Overlay overlay = window == Core.NONE ? null : cover(window);
    overlay = overlay == null ? cover(x.root()) : overlay;
    last = System.nanoTime();
    if (overlay != null) {
      loop.after(LENGTH_MILLIS, overlay::close);
    }
  }

  private @Nullable Overlay cover(int window) {
    return Overlay.cover(x, core, window, AMBER, 0.5);
  }
}
