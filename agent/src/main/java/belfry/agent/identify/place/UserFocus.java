package belfry.agent.identify.place;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Typed;
import belfry.agent.desktop.Desktop;
import belfry.common.Clock;
import belfry.common.bell.Kind;
import belfry.v1.Origin;

/**
 * Tells whether the user is at a bell's place now. When in doubt it says no, so that the bell
 * rings. It asks the desktop, so it is for the event loop alone.
 */
public record UserFocus(Desktop desktop, Clock clock) {
  /** A bell that comes this soon after a key is taken to be caused by it, even across ssh. */
  public static final int ANSWER_MILLIS = 250;

  /**
   * A terminal does not say which of its tabs is in front. A tab is therefore in view only if its
   * bell answers a key, since keys go to the tab in front.
   */
  public boolean isInView(Bell bell) {
    Place place = bell.place();
    return place.isInView(desktop::hasFocus)
        || (hasFocus(place, Sight.IN_SOME_TAB) && answersAKey(bell));
  }

  /**
   * Whether the bell was caused by a key that the user has just typed at its place. Keys for
   * another window or pane do not count. A bell with a kind, such as a command's end, never answers
   * a key, and nor does AccessX feedback.
   */
  public boolean answersAKey(Bell bell) {
    if (bell.origin() == Origin.ORIGIN_ACCESSX || bell.work().kind() != Kind.NONE) {
      return false;
    }
    Place place = bell.place();
    long ageMillis = ageMillis(bell);
    if (!desktop.seesKeysOf(place)) {
      return ttyShowsAKey(place) && followsInput(ageMillis);
    }
    long sinceKey = desktop.millisSinceKey().orElse(Long.MAX_VALUE);
    return sinceKey - ageMillis < ANSWER_MILLIS && getsTheKeys(place);
  }

  /** Keys for a window with tabs may be for another tab, unless the place's own tty was read. */
  private boolean getsTheKeys(Place place) {
    return hasFocus(place, Sight.ACTIVE)
        || (place.typed() != Typed.NO && hasFocus(place, Sight.IN_SOME_TAB));
  }

  /**
   * Wayland does not tell us where a key went, but a tty shows that it was read. If the key may
   * have been for a neighbouring pane, the place must be known to be in view.
   */
  private boolean ttyShowsAKey(Place place) {
    return switch (place.typed()) {
      case NO -> false;
      case PERHAPS -> place.isInView(desktop::hasFocus);
      case JUST_NOW ->
          place.views().isEmpty() || place.views().stream().anyMatch(desktop::hasFocus);
    };
  }

  /** A program also reads its terminal's replies, so the compositor is asked too if it can tell. */
  private boolean followsInput(long ageMillis) {
    return desktop.millisSinceInput().orElse(0) - ageMillis < ANSWER_MILLIS;
  }

  /** Whether the focus is in a window that shows the place in that way. */
  private boolean hasFocus(Place place, Sight sight) {
    return place.views().stream().anyMatch(view -> view.sight() == sight && desktop.hasFocus(view));
  }

  private long ageMillis(Bell bell) {
    return NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
  }
}
