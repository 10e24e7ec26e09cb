package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Bell;
import belfry.v1.Origin;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Pairs the compositor's report of a BEL with another report of it, so that it rings once. A
 * compositor also rings for a bell on Xwayland, and for a BEL that a terminal's or a multiplexer's
 * hook reports. It does not say who rang, so the two are paired by their times, one for one.
 */
final class CompositorEchoes {
  static final int SAME_BELL_MILLIS = 400;
  private static final int MAX_REMEMBERED = 64;

  /** The beeps that have no partner yet, the oldest first. All are the compositor's, or none is. */
  private final Deque<Bell> unpaired = new ArrayDeque<>();

  /** Whether the bell is the second of a pair. */
  boolean isEcho(Bell bell) {
    if (bell.isNews()) {
      return false;
    }
    long oldest = bell.stamp().nanos() - MILLISECONDS.toNanos(SAME_BELL_MILLIS);
    while (!unpaired.isEmpty()
        && (unpaired.getFirst().stamp().nanos() < oldest || unpaired.size() == MAX_REMEMBERED)) {
      unpaired.removeFirst();
    }
    if (!unpaired.isEmpty() && isCompositors(unpaired.getFirst()) != isCompositors(bell)) {
      unpaired.removeFirst();
      return true;
    }
    unpaired.addLast(bell);
    return false;
  }

  private static boolean isCompositors(Bell bell) {
    return bell.origin() == Origin.ORIGIN_COMPOSITOR;
  }
}
