package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Tty;
import belfry.v1.Origin;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Pairs the compositor's report of a BEL with another report of it, for {@link Repeats}. A
 * compositor also rings for a bell on Xwayland, and for a BEL that a terminal's or a multiplexer's
 * hook reports. It does not say who rang, so the two are paired by their times, one for one.
 */
final class CompositorEchoes {
  static final int SAME_BELL_MILLIS = 400;
  private static final int MAX_REMEMBERED = 64;

  /** The reports that were let through and have no partner yet, the oldest first. */
  private final Deque<Report> unpaired = new ArrayDeque<>();

  /** Whether the report is the second of a pair. If so, the first is used up. */
  boolean isEcho(Report report) {
    long oldest = report.bell().stamp().nanos() - MILLISECONDS.toNanos(SAME_BELL_MILLIS);
    unpaired.removeIf(earlier -> earlier.bell().stamp().nanos() < oldest);
    for (Report earlier : unpaired) {
      if (areAPair(earlier, report) || areAPair(report, earlier)) {
        return unpaired.remove(earlier);
      }
    }
    return false;
  }

  void remember(Report report) {
    if (unpaired.size() == MAX_REMEMBERED) {
      unpaired.removeFirst();
    }
    unpaired.addLast(report);
  }

  private static boolean areAPair(Report compositors, Report other) {
    Origin origin = other.bell().origin();
    if (compositors.bell().origin() != Origin.ORIGIN_COMPOSITOR
        || origin == Origin.ORIGIN_COMPOSITOR) {
      return false;
    }
    // A compositor rings for every bell of X, but for no script that calls belfry-ring.
    return origin != Origin.ORIGIN_SOCKET
        || (!other.route().isEmpty() && mayBeInOnePlace(compositors, other));
  }

  private static boolean mayBeInOnePlace(Report compositors, Report hooks) {
    Tty tty = compositors.bell().place().tty();
    return !tty.isKnown()
        || tty.equals(hooks.bell().place().tty())
        || compositors.mayBeSameBellAs(hooks);
  }
}
