package belfry.agent.app;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.desktop.Desktop;
import belfry.common.Scheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The places that rang while they were not in view, and have not been seen since. Runs on the event
 * thread.
 */
final class UnseenBells {
  private static final int MAX_REMEMBERED = 64;

  /** The question about the focus waits this long, to stay out of the sound's way. */
  private static final int DELAY_MILLIS = 20;

  private final Supplier<Desktop> desktop;
  private final Predicate<Bell> isInView;
  private final Scheduler timers;

  /** The latest first. */
  private final Deque<Bell> unseen = new ArrayDeque<>();

  private final List<Bell> unjudged = new ArrayList<>();

  UnseenBells(Supplier<Desktop> desktop, Predicate<Bell> isInView, Scheduler timers) {
    this.desktop = desktop;
    this.isInView = isInView;
    this.timers = timers;
  }

  void rang(Bell bell) {
    if (bell.place().isKnown() && unjudged.size() < MAX_REMEMBERED) {
      if (unjudged.isEmpty()) {
        timers.after(DELAY_MILLIS, this::judge);
      }
      unjudged.removeIf(earlier -> earlier.place().isSameAs(bell.place()));
      unjudged.add(bell);
    }
  }

  /** A window has got the focus, or gone. */
  void seen(int window) {
    unseen.removeIf(bell -> bell.place().isSeenIn(window));
  }

  void forget(Place place) {
    unseen.removeIf(bell -> bell.place().isSameAs(place));
  }

  /** For a new display, where the old windows' ids mean nothing. */
  void forgetWindows(IntPredicate old) {
    Predicate<Bell> inOne =
        bell -> bell.place().views().stream().anyMatch(view -> old.test(view.window()));
    unseen.removeIf(inOne);
    unjudged.removeIf(inOne);
  }

  Optional<Bell> takeLatest() {
    judge();
    return Optional.ofNullable(unseen.poll());
  }

  private void judge() {
    for (Bell bell : unjudged) {
      forget(bell.place());
      if (!isInView.test(bell)) {
        unseen.push(bell);
        bell.place().views().forEach(view -> desktop.get().watchFocus(view.window()));
      }
    }
    unjudged.clear();
    while (unseen.size() > MAX_REMEMBERED) {
      unseen.removeLast();
    }
  }
}
