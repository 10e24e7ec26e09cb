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
final class CodingAgents {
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
  private final Deque<Bell> told = new ArrayDeque<>();

  CodingAgents(Scheduler timers) {
    this.timers = timers;
  }

  /** Calls {@code next} once, now or later; with nothing if this is no news. */
  void pass(Bell bell, Sender.Role role, Consumer<Optional<Bell>> next) {
    told.removeIf(report -> millisBetween(report, bell) > NAG_MILLIS);
    if (role == Sender.Role.AGENT_HOOK || role == Sender.Role.AGENT_HOOK_AGAIN) {
      boolean repeat =
          role == Sender.Role.AGENT_HOOK_AGAIN
              && told.stream()
                  .anyMatch(
                      report ->
                          report.isFromSamePlaceAs(bell)
                              && report.job().kind() == bell.job().kind() && millisBetween(report, bell) < FOLLOW_UP_MILLIS);
      remember(bell);
      next.accept(repeat ? Optional.empty() : Optional.of(bell));
    } else if (role != Sender.Role.OTHER || bell.job().kind() != Kind.NONE) {
      told.removeIf(report -> role == Sender.Role.ANSWER && report.isFromSamePlaceAs(bell));
      next.accept(Optional.of(bell));
    } else if (NAMES.contains(bell.job().command()) && !wasTold(bell)) {
      timers.after(BEL_WAIT_MILLIS, () -> next.accept(unlessTold(bell)));
    } else {
      next.accept(unlessTold(bell));
    }
  }

  private void remember(Bell report) {
    told.removeIf(report::isFromSamePlaceAs);
    if (told.size() == MAX_REMEMBERED) {
      told.removeFirst();
    }
    told.addLast(report);
  }

  private Optional<Bell> unlessTold(Bell bel) {
    return wasTold(bel) ? Optional.empty() : Optional.of(bel);
  }

  private boolean wasTold(Bell bel) {
    for (Bell report : told) {
      boolean sameProgram =
          bel.place().tty().isKnown() && bel.job().command().equals(report.job().command());
      int sameNewsMillis = !sameProgram ? BESIDE_MILLIS : bel.job().command().equals("claude") ? NAG_MILLIS : 3 * BESIDE_MILLIS;
      if (mayBeAt(bel.place(), report.place()) && Math.abs(millisBetween(report, bel)) < sameNewsMillis) {
        return true;
      }
    }
    return false;
  }

  /** Of a BEL, only the tmux window or the terminal's window may be known. */
  private static boolean mayBeAt(Place bel, Place report) {
    if (bel.tty().isKnown()) {
      return bel.tty().equals(report.tty());
    }
    if (bel.pane().isPresent() && report.pane().isPresent()) {
      Pane vague = bel.pane().get();
      Pane exact = report.pane().get();
      return vague.serverPid() == exact.serverPid()
          && (vague.window().isEmpty()
              ? vague.session().equals(exact.session())
              : vague.window().equals(exact.window()));
    }
    return bel.views().stream().anyMatch(view -> report.isShownIn(view.window()));
  }

  private static long millisBetween(Bell earlier, Bell later) {
    return NANOSECONDS.toMillis(later.stamp().nanos() - earlier.stamp().nanos());
  }
}
