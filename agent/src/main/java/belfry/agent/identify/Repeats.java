package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Tty;
import belfry.common.bell.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/**
 * Tells a second report of one bell from a second bell. There are three causes of such repeats:
 *
 * <ul>
 *   <li>A multiplexer sends each BEL by every route that it has: to each of its terminals, and to
 *       its hook. A report by a new route is therefore a repeat, and one by a used route is a new
 *       bell.
 *   <li>A script or function may end by calling belfry-ring. The shell's hook cannot see that, and
 *       reports the same end again.
 *   <li>A compositor rings for bells that also reach us in other ways; see {@link
 *       CompositorEchoes}.
 * </ul>
 */
final class Repeats {
  /** All reports of one bell arrive within this time, even on a busy machine. */
  private static final long SAME_BELL_NANOS = SECONDS.toNanos(1);

  /**
   * A terminal that shows one session in several tabs reports a BEL once for each, by the same
   * route. Those copies arrive within this time, which is less than a person needs to ring twice.
   */
  private static final long SAME_ROUTE_NANOS = MILLISECONDS.toNanos(150);

  private static final int MAX_REMEMBERED = 64;

  /** A BEL that a multiplexer passed on, with the route of each of its reports so far. */
  private record PassedOn(Report first, List<String> routes, long nanos) {}

  /** The end of a command, as a script reported it. */
  private record Ending(Tty tty, Kind kind, long nanos) {
    /** A hook's bell has no kind if the line hid its status. */
    boolean addsNothingTo(Ending earlier) {
      return tty.equals(earlier.tty) && (kind == Kind.NONE || kind == earlier.kind);
    }
  }

  private final Deque<PassedOn> passedOn = new ArrayDeque<>();
  private final Deque<Ending> endings = new ArrayDeque<>();
  private final CompositorEchoes echoes = new CompositorEchoes();

  /** Only a report that is let through may cause a later one to be dropped. */
  boolean isRepeat(Report report) {
    if (echoes.isEcho(report) || cameByAnotherRoute(report)) {
      return true;
    }
    echoes.remember(report);
    return false;
  }

  private boolean cameByAnotherRoute(Report report) {
    Bell bell = report.bell();
    long now = bell.stamp().nanos();
    // X may give a bell a volume of 0. Such a report must not displace one that can be heard.
    if (!report.windows().isEmpty() && bell.tone().percent() > 0) {
      return isPassedOnAgain(report, now);
    }
    Tty tty = bell.place().tty();
    Kind kind = bell.work().kind();
    boolean isFromAScript = report.route().isEmpty() && tty.isKnown();
    boolean rings = !bell.isFromASession() || kind != Kind.NONE;
    return isFromAScript
        && rings
        && hasRungForItself(new Ending(tty, kind, now), bell.isFromAShellHook());
  }

  private boolean isPassedOnAgain(Report report, long now) {
    passedOn.removeIf(earlier -> now - earlier.nanos() > SAME_BELL_NANOS);
    for (PassedOn earlier : passedOn) {
      int expected = now - earlier.nanos() < SAME_ROUTE_NANOS ? report.copies() : 1;
      if (earlier.first().mayBeSameBellAs(report)
          && Collections.frequency(earlier.routes(), report.route()) < expected) {
        earlier.routes().add(report.route());
        return true;
      }
    }
    remember(passedOn, new PassedOn(report, new ArrayList<>(List.of(report.route())), now));
    return false;
  }

  private boolean hasRungForItself(Ending ending, boolean isShellHook) {
    endings.removeIf(earlier -> ending.nanos() - earlier.nanos() > SAME_BELL_NANOS);
    if (!isShellHook) {
      remember(endings, ending);
      return false;
    }
    return endings.removeIf(ending::addsNothingTo);
  }

  private static <T> void remember(Deque<T> recent, T latest) {
    if (recent.size() == MAX_REMEMBERED) {
      recent.removeFirst();
    }
    recent.addLast(latest);
  }
}
