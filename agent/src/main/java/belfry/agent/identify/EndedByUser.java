package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.common.Clock;
import java.util.OptionalLong;

/**
 * Tells whether the user ended the command that a shell's hook reports, and so needs no bell. There
 * are two signs of that:
 *
 * <ul>
 *   <li>The command had just read input, as a pager does. That may have been only the terminal's
 *       reply to a query, so it does not count where the place is known to be out of view.
 *   <li>A key has just gone to its place. A server that is stopped with Ctrl-C reads nothing and
 *       may exit with 0, so the hook cannot see that.
 * </ul>
 *
 * <p>It asks the desktop, so it is for the event loop alone.
 */
record EndedByUser(Desktop desktop, Clock clock) {
  /** A command may take this long to end after the key that stopped it. */
  private static final long STOPPING_MILLIS = 2000;

  /**
   * A key this soon after the line seems to have begun may be the Enter that began it. The line's
   * time is rounded to seconds, and the release of a key counts as well as its press.
   */
  private static final long ENTER_MILLIS = 1000;

  boolean explains(Bell bell) {
    if (!bell.isFromAShellHook() || bell.hook().getOutOfSight()) {
      return false;
    }
    if (bell.hook().getReadInput()) {
      return !isSurelyOutOfView(bell.place());
    }
    return surelyHasTheKeyboard(bell.place()) && followsAKey(bell);
  }

  private boolean isSurelyOutOfView(Place place) {
    if (place.terminals().isEmpty()) {
      // A pane that no terminal shows is detached. If tmux did not answer, ringing is the safe
      // guess.
      return place.pane().isPresent();
    }
    return place.terminals().stream().allMatch(terminal -> hides(terminal, place));
  }

  /**
   * Unless a multiplexer or the terminal has said so, HIDDEN may mean only that we cannot tell. A
   * desktop that cannot tell the focus does not tell us of windows either.
   */
  private boolean hides(Terminal terminal, Place place) {
    View view = terminal.view();
    boolean wasTold =
        place.pane().isPresent() || (terminal.canBeAsked() && place.inner().sight().isOnShow());
    return (wasTold && view.sight() == Sight.HIDDEN)
        || (view.window() != 0 && !desktop.hasFocus(view));
  }

  /**
   * Wayland does not tell a key for one of its own windows from a move of the pointer, and Ctrl-C
   * leaves no mark on the tty. So a bell in such a window rings.
   */
  private boolean surelyHasTheKeyboard(Place place) {
    return desktop.seesKeysOf(place)
        && place.views().stream()
            .anyMatch(
                view -> view.sight() == Sight.ACTIVE && view.exact() && desktop.hasFocus(view));
  }

  private boolean followsAKey(Bell bell) {
    long lineMillis = SECONDS.toMillis(bell.work().seconds().orElse(0));
    long limit = Math.min(STOPPING_MILLIS, lineMillis - ENTER_MILLIS);
    if (limit <= 0) {
      return false;
    }
    OptionalLong sinceKey = desktop.millisSinceKey();
    long sinceBell = NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
    return sinceKey.isPresent() && sinceKey.getAsLong() - sinceBell < limit;
  }
}
