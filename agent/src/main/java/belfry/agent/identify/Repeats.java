package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Sender;
import belfry.common.bell.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/** Knows a second report of one bell from a second bell. Runs on the event thread. */
final class Repeats {
  /** Reports of one bell come within this time, even on a busy machine. */
  private static final long SAME_BELL_NANOS = SECONDS.toNanos(1);

  private static final int MAX_REMEMBERED = 64;

  /** One terminal's reports for each of its tabs come closer than a person rings twice. */
  private static final long SAME_ROUTE_NANOS = MILLISECONDS.toNanos(150);

  /** A bell that a multiplexer passed on, and the route of each report of it so far. */
  private record Reported(Ringer.PassedOn first, List<String> routes, long nanos) {}

  private record Ending(int tty, Kind kind, long nanos) {}

  private final Deque<Reported> passedOn = new ArrayDeque<>();
  private final Deque<Ending> endings = new ArrayDeque<>();

  boolean isRepeat(Bell bell, Sender sender, Ringer ringer) {
    long now = bell.stamp().nanos();
    // A report that X made silent must not take the place of one that can be heard.
    if (!ringer.passedOn().windows().isEmpty() && bell.tone().percent() > 0) {
      return isPassedOnAgain(ringer.passedOn(), now);
    }
    return ringer.tty() != 0
        && bell.job().kind() != Kind.NONE
        && hasRungForItself(new Ending(ringer.tty(), bell.job().kind(), now), sender.isShellHook());
  }

  /** tmux passes each bell on once by every route: to each of its terminals, and to its hook. */
  private boolean isPassedOnAgain(Ringer.PassedOn report, long now) {
    passedOn.removeIf(earlier -> now - earlier.nanos() > SAME_BELL_NANOS);
    for (Reported earlier : passedOn) {
      int expected = now - earlier.nanos() < SAME_ROUTE_NANOS ? report.copies() : 1;
      if (earlier.first().mayBeSameBellAs(report)
          && Collections.frequency(earlier.routes(), report.route()) < expected) {
        earlier.routes().add(report.route());
        return true;
      }
    }
    remember(passedOn, new Reported(report, new ArrayList<>(List.of(report.route())), now));
    return false;
  }

  /** A shell's hook cannot see a belfry-ring inside a function or a script. */
  private boolean hasRungForItself(Ending ending, boolean isShellHook) {
    endings.removeIf(earlier -> ending.nanos() - earlier.nanos() > SAME_BELL_NANOS);
    if (!isShellHook) {
      remember(endings, ending);
      return false;
    }
    return endings.removeIf(
        earlier -> earlier.tty() == ending.tty() && earlier.kind() == ending.kind());
  }

  private static <T> void remember(Deque<T> recent, T latest) {
    if (recent.size() == MAX_REMEMBERED) {
      recent.removeFirst();
    }
    recent.addLast(latest);
  }
}
