package belfry.agent.identify.place;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Sight;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.View;
import java.util.concurrent.locks.LockSupport;

/** The last step of a visit: it selects a terminal's tab and raises its window. It blocks. */
final class TerminalVisit {
  /** A window gets the focus a moment after it was raised, so we look this many times. */
  private static final int LOOKS = 20;

  private static final int LOOK_GAP_MILLIS = 10;

  enum Reached {
    NOTHING,
    /** The tab is in front in its window, but that could not be raised. */
    TAB,
    /** The window has the focus, but another of its tabs may be in front. */
    WINDOW,
    BOTH
  }

  private final PlaceFinder places;
  private final DesktopQuestions desktop;

  TerminalVisit(PlaceFinder places, DesktopQuestions desktop) {
    this.places = places;
    this.desktop = desktop;
  }

  Reached enter(Terminal terminal) {
    if (terminal.canBeAsked() && places.emulator(terminal.pid()).select(terminal.tab())) {
      return raiseSelected(terminal) ? Reached.BOTH : Reached.TAB;
    }
    View view = terminal.view();
    if (view.window() == 0 || !desktop.raise(view.window())) {
      return Reached.NOTHING;
    }
    boolean mayBeBehind = terminal.otherTtys() > 0 && view.sight() == Sight.IN_SOME_TAB;
    return mayBeBehind && !terminal.name().isEmpty() ? Reached.WINDOW : Reached.BOTH;
  }

  /**
   * A terminal that does not say which window holds a tab raises that window itself. If the desktop
   * refuses, we raise each of its windows until the terminal says that the tab has the keyboard.
   */
  private boolean raiseSelected(Terminal terminal) {
    View view = places.askAgain(terminal).view();
    if (view.window() != 0 && view.exact()) {
      return desktop.raise(view.window());
    }
    if (view.sight() != Sight.HIDDEN) {
      return false;
    }
    return comesToTheFront(terminal)
        || desktop.windowsOf(terminal.pid()).stream()
            .anyMatch(window -> desktop.raise(window) && comesToTheFront(terminal));
  }

  private boolean comesToTheFront(Terminal terminal) {
    for (int look = 0; look < LOOKS; look++) {
      View view = places.askAgain(terminal).view();
      if (view.sight() == Sight.ACTIVE && view.window() != 0) {
        return true;
      }
      LockSupport.parkNanos(MILLISECONDS.toNanos(LOOK_GAP_MILLIS));
    }
    return false;
  }
}
