package belfry.agent.decide;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Typed;
import belfry.agent.bell.View;
import belfry.agent.decide.rules.Situation;
import belfry.agent.desktop.Desktop;
import belfry.common.Clock;
import belfry.common.bell.Kind;
import belfry.common.bell.Mute;
import belfry.v1.Origin;
import java.util.List;
import java.util.OptionalLong;

/** The situation of one event, as the desktop and the mute give it. */
public record CurrentSituation(
    Event event, Desktop desktop, Mute mute, boolean isDoNotDisturbOn, Clock clock)
    implements Situation {
  /** A bell this soon after a key answers it, even across ssh. */
  public static final int ANSWER_MILLIS = 250;

  /** Which tab is in front is not known, but a bell that answers a key is from that one. */
  @Override
  public boolean isInView() {
    return place().views().isEmpty()
        ? place().focusedByTmux()
        : isFocusedAs(Sight.ACTIVE, Sight.VISIBLE)
            || (isFocusedAs(Sight.IN_SOME_TAB) && isTyping());
  }

  /**
   * Keys that go to another window or pane are not what this bell answers. Nor does a command's
   * end, or AccessX, answer a key.
   */
  @Override
  public boolean isTyping() {
    if (!(event instanceof Bell bell)
        || bell.origin() == Origin.ORIGIN_ACCESSX
        || bell.job().kind() != Kind.NONE) {
      return false;
    }
    long age = NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
    if (!desktop.seesKeysOf(place())) {
      // With no word of the focus, the input may have gone to any window.
      boolean mayHaveFocus =
          place().views().isEmpty()
              ? place().typed() != Typed.PERHAPS || place().focusedByTmux()
              : isFocusedAs(Sight.ACTIVE, Sight.IN_SOME_TAB);
      return mayHaveFocus && isTypedTo(age);
    }
    return desktop.millisSinceKey().orElse(Long.MAX_VALUE) - age < ANSWER_MILLIS
        && isFocusedAs(Sight.ACTIVE, Sight.IN_SOME_TAB);
  }

  /**
   * Wayland tells when there was input, but not whether it was a key or where it went. The tty
   * tells those, but hardly when. With nothing from the compositor, the tty must be surer.
   */
  private boolean isTypedTo(long ageMillis) {
    if (place().typed() == Typed.NO) {
      return false;
    }
    OptionalLong sinceInput =
        desktop.timesInputClosely() ? desktop.millisSinceInput() : OptionalLong.empty();
    return sinceInput.isPresent()
        ? sinceInput.getAsLong() - ageMillis < ANSWER_MILLIS
        : place().typed() == Typed.LATELY;
  }

  @Override
  public long idleMillis() {
    return desktop.millisSinceInput().orElse(0);
  }

  @Override
  public boolean isMuted() {
    return mute.covers(event.origin());
  }

  @Override
  public String keyboardNews() {
    return event instanceof Bell bell ? desktop.keyboardNews(bell) : "";
  }

  private boolean isFocusedAs(Sight... sights) {
    for (View view : place().views()) {
      if (List.of(sights).contains(view.sight()) && desktop.hasFocus(view)) {
        return true;
      }
    }
    return false;
  }

  private Place place() {
    return event instanceof Bell bell ? bell.place() : Place.UNKNOWN;
  }
}
