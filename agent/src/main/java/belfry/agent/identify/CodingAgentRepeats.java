package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sender;
import belfry.common.Owner;
import belfry.common.bell.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Makes each piece of a coding agent's news ring once. A coding agent may report the same news
 * through two hook events and through a BEL of its own, and may send another BEL later as a
 * reminder. We keep the hook's first report, because it has a kind and a BEL does not. The event
 * loop owns it.
 */
final class CodingAgentRepeats {
  /** A coding agent's BEL may come just before its hook's report, so the BEL waits this long. */
  private static final int BEL_WAIT_MILLIS = 400;

  private static final Set<String> NAMES =
      Set.of("claude", "codex", "gemini", "copilot", "opencode", "aider");

  /** A BEL this close to a report from the same place is the same news, whatever its name. */
  private static final int BESIDE_MILLIS = 1000;

  /** The same, for a BEL that is known to be from the coding agent itself. */
  private static final int SAME_PROGRAM_MILLIS = 3000;

  /** Claude Code reports a permission prompt a second time after 6 s. */
  private static final int FOLLOW_UP_MILLIS = 10_000;

  /** Claude Code also sends a BEL 60 s after the end of a turn. The others do not. */
  private static final int NAG_MILLIS = 70_000;

  private static final int MAX_REMEMBERED = 64;

  private final Owner loop;

  /** Each place's latest report from a hook, until the user answers it. */
  private final Deque<Bell> reports = new ArrayDeque<>();

  CodingAgentRepeats(Owner loop) {
    this.loop = loop;
  }

  /** Calls {@code next} once, now or later. It gets nothing if this bell is a repeat. */
  void dropRepeat(Bell bell, Sender.Role role, Consumer<Optional<Bell>> next) {
    reports.removeIf(report -> millisBetween(report, bell) > NAG_MILLIS);
    if (role == Sender.Role.CODING_AGENT_HOOK || role == Sender.Role.CODING_AGENT_HOOK_AGAIN) {
      boolean repeat = role == Sender.Role.CODING_AGENT_HOOK_AGAIN && followsUpAReport(bell);
      remember(bell);
      next.accept(repeat ? Optional.empty() : Optional.of(bell));
    } else if (role != Sender.Role.OTHER || bell.work().kind() != Kind.NONE) {
      reports.removeIf(report -> role == Sender.Role.ANSWER && report.isFromSamePlaceAs(bell));
      next.accept(Optional.of(bell));
    } else if (NAMES.contains(bell.work().command()) && !wasReported(bell)) {
      loop.after(BEL_WAIT_MILLIS, () -> next.accept(unlessReported(bell)));
    } else {
      next.accept(unlessReported(bell));
    }
  }

  private boolean followsUpAReport(Bell bell) {
    for (Bell report : reports) {
      if (report.isFromSamePlaceAs(bell)
          && report.work().kind() == bell.work().kind()
          && millisBetween(report, bell) < FOLLOW_UP_MILLIS) {
        return true;
      }
    }
    return false;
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
      if (mayBeAt(plain.place(), report.place())
          && Math.abs(millisBetween(report, plain)) < sameNewsMillis(plain, report)) {
        return true;
      }
    }
    return false;
  }

  /** For how long around a report that BEL counts as the same news. */
  private static int sameNewsMillis(Bell plain, Bell report) {
    String command = plain.work().command();
    if (!plain.place().tty().isKnown() || !command.equals(report.work().command())) {
      return BESIDE_MILLIS;
    }
    return command.equals("claude") ? NAG_MILLIS : SAME_PROGRAM_MILLIS;
  }

  /** A BEL's tty may be unknown. Its multiplexer's window, or its terminal's, is then compared. */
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
