package belfry.agent.identify.place;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Typed;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.common.Clock;
import belfry.common.bell.Kind;
import belfry.v1.Origin;
import java.util.List;
import java.util.OptionalLong;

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
      return mayGetTheKeys(place) && ttyHasJustHadAKey(place, ageMillis);
    }
    long sinceKey = desktop.millisSinceKey().orElse(Long.MAX_VALUE);
    return sinceKey - ageMillis < ANSWER_MILLIS && hasFocus(place, Sight.ACTIVE, Sight.IN_SOME_TAB);
  }

  /**
   * If the place has no known window, the input may have gone to any window. A tty that has only
   * perhaps had a key then counts only if its terminal has reported that it has the focus.
   */
  private boolean mayGetTheKeys(Place place) {
    if (place.views().isEmpty()) {
      return place.typed() != Typed.PERHAPS || place.isInView(desktop::hasFocus);
    }
    return hasFocus(place, Sight.ACTIVE, Sight.IN_SOME_TAB);
  }

  /**
   * Wayland tells us when there was input, but not whether it was a key or where it went. The tty
   * tells us where keys went, but only to within eight seconds. We need both. If the compositor
   * tells us nothing, the tty must be sure that the command which rang has read keys.
   */
  private boolean ttyHasJustHadAKey(Place place, long ageMillis) {
    if (place.typed() == Typed.NO) {
      return false;
    }
    OptionalLong sinceInput =
        desktop.timesInputClosely() ? desktop.millisSinceInput() : OptionalLong.empty();
    if (sinceInput.isEmpty()) {
      return place.typed() == Typed.LATELY;
    }
    return sinceInput.getAsLong() - ageMillis < ANSWER_MILLIS;
  }

  /** Whether the focus is in a window that shows the place in one of those ways. */
  private boolean hasFocus(Place place, Sight... sights) {
    for (View view : place.views()) {
      if (List.of(sights).contains(view.sight()) && desktop.hasFocus(view)) {
        return true;
      }
    }
    return false;
  }

  private long ageMillis(Bell bell) {
    return NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
  }
}
