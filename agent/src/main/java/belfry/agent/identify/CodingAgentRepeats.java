package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sender;
import belfry.common.Scheduler;
import belfry.common.bell.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Lets each piece of a coding agent's news ring once. Such a program may tell the same by two of
 * its hook's events and by a BEL of its own, and may nag with a BEL later. The hook's first report
 * is the one to keep, since it says how things stand. Runs on the event thread.
 */
final class CodingAgentRepeats {
  /** Their BEL may come just before their hook's report, so it waits this long for that. */
  private static final int BEL_WAIT_MILLIS = 400;

  private static final Set<String> NAMES =
      Set.of("claude", "codex", "gemini", "copilot", "opencode", "aider");

  /** A BEL this near to a report is the same news, though it has no name. */
  private static final int BESIDE_MILLIS = 1000;

  /** Claude Code follows up a permission prompt after 6 s. */
  private static final int FOLLOW_UP_MILLIS = 10_000;

  /** It alone also nags, with a BEL, 60 s after a turn. */
  private static final int NAG_MILLIS = 70_000;

  private static final int MAX_REMEMBERED = 64;

  private final Scheduler timers;

  /** The reports that nobody has answered. */
  private final Deque<Bell> reports = new ArrayDeque<>();

  CodingAgentRepeats(Scheduler timers) {
    this.timers = timers;
  }

  /** Calls {@code next} once, now or later; with nothing if this is no news. */
  void dropRepeat(Bell bell, Sender.Role role, Consumer<Optional<Bell>> next) {
    reports.removeIf(report -> millisBetween(report, bell) > NAG_MILLIS);
    if (role == Sender.Role.AGENT_HOOK || role == Sender.Role.AGENT_HOOK_AGAIN) {
      boolean repeat =
          role == Sender.Role.AGENT_HOOK_AGAIN
              && reports.stream()
                  .anyMatch(
                      report ->
                          report.isFromSamePlaceAs(bell)
                              && report.job().kind() == bell.job().kind()
                              && millisBetween(report, bell) < FOLLOW_UP_MILLIS);
      remember(bell);
      next.accept(repeat ? Optional.empty() : Optional.of(bell));
    } else if (role != Sender.Role.OTHER || bell.job().kind() != Kind.NONE) {
      reports.removeIf(report -> role == Sender.Role.ANSWER && report.isFromSamePlaceAs(bell));
      next.accept(Optional.of(bell));
    } else if (NAMES.contains(bell.job().command()) && !wasReported(bell)) {
      timers.after(BEL_WAIT_MILLIS, () -> next.accept(unlessReported(bell)));
    } else {
      next.accept(unlessReported(bell));
    }
  }

  private void remember(Bell report) {
    reports.removeIf(report::isFromSamePlaceAs);
    if (reports.size() == MAX_REMEMBERED) {
      reports.removeFirst();
    }
    reports.addLast(report);
  }

  private Optional<Bell> unlessReported(Bell plain) {
    return wasReported(plain) ? Optional.empty() : Optional.of(plain);
  }

  private boolean wasReported(Bell plain) {
    for (Bell report : reports) {
      boolean sameProgram =
          plain.place().tty().isKnown() && plain.job().command().equals(report.job().command());
      int sameNewsMillis =
          !sameProgram
              ? BESIDE_MILLIS
              : plain.job().command().equals("claude") ? NAG_MILLIS : 3 * BESIDE_MILLIS;
      if (mayBeAt(plain.place(), report.place())
          && Math.abs(millisBetween(report, plain)) < sameNewsMillis) {
        return true;
      }
    }
    return false;
  }

  /** Of a BEL, only the tmux window or the terminal's window may be known. */
  private static boolean mayBeAt(Place plain, Place report) {
    if (plain.tty().isKnown()) {
      return plain.tty().equals(report.tty());
    }
    if (plain.pane().isPresent() && report.pane().isPresent()) {
      Pane vague = plain.pane().get();
      Pane exact = report.pane().get();
      return vague.serverPid() == exact.serverPid()
          && (vague.window().isEmpty()
              ? vague.session().equals(exact.session())
              : vague.window().equals(exact.window()));
    }
    return plain.views().stream().anyMatch(view -> report.isShownIn(view.window()));
  }

  private static long millisBetween(Bell earlier, Bell later) {
    return NANOSECONDS.toMillis(later.stamp().nanos() - earlier.stamp().nanos());
  }
}
