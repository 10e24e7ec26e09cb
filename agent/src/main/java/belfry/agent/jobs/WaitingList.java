package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.place.UserFocus;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.bell.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The bells that rang while they were not in view, and have not been seen since. There is one for
 * each place, and the most urgent comes first. The event loop owns the list.
 */
public final class WaitingList {
  static final int MAX_ENTRIES = 64;

  /**
   * A new bell waits this long before we ask whether it is in view, so that asking does not delay
   * its sound.
   */
  private static final int DELAY_MILLIS = 20;

  /**
   * A question that rings in view is listed after all if the keys and the mouse then stay still for
   * this long, because the user has probably left the desk.
   */
  static final int UNATTENDED_MILLIS = 15_000;

  private static final List<Kind> URGENCY =
      List.of(Kind.ATTENTION, Kind.FAILED, Kind.DONE, Kind.NONE);

  private final Supplier<Desktop> desktop;
  private final Predicate<Bell> isInView;
  private final Predicate<Bell> hasHadNoInput;
  private final Owner loop;
  private final List<Consumer<List<WaitingBell>>> followers = new ArrayList<>();
  private final List<WaitingBell> entries = new ArrayList<>();

  /** The bells of the last {@link #DELAY_MILLIS}, not yet checked for being in view. */
  private final List<WaitingBell> unjudged = new ArrayList<>();

  /**
   * The questions that rang in view, and that either still wait for {@link #UNATTENDED_MILLIS} to
   * pass or were listed when it did.
   */
  private final List<WaitingBell> askedInView = new ArrayList<>();

  public WaitingList(Supplier<Desktop> desktop, Owner loop, Clock clock) {
    this(
        desktop,
        bell -> new UserFocus(desktop.get(), clock).isInView(bell),
        bell -> new UserFocus(desktop.get(), clock).hasHadNoInputSince(bell),
        loop);
  }

  /**
   * {@code hasHadNoInput} tells whether the keys and the mouse have been still since a bell rang.
   */
  WaitingList(
      Supplier<Desktop> desktop,
      Predicate<Bell> isInView,
      Predicate<Bell> hasHadNoInput,
      Owner loop) {
    this.hasHadNoInput = hasHadNoInput;
    this.desktop = desktop;
    this.isInView = isInView;
    this.loop = loop;
  }

  /** {@code follower} gets the entries after each change. */
  void onChange(Consumer<List<WaitingBell>> follower) {
    followers.add(follower);
  }

  public void rang(WaitingBell entry) {
    loop.check();
    if (unjudged.isEmpty()) {
      loop.after(DELAY_MILLIS, this::judge);
    }
    put(entry, unjudged, unjudged.size());
    if (unjudged.size() > MAX_ENTRIES) {
      judge();
    }
  }

  public List<WaitingBell> entries() {
    loop.check();
    judge();
    return List.copyOf(entries);
  }

  /**
   * Called when a window gets the focus, or closes. A pane outlives the windows that show it, so
   * its entry goes only if the pane is really in view.
   */
  public void seen(int window) {
    loop.check();
    entries.removeIf(
        entry ->
            entry.place().isSeenIn(window)
                && (entry.place().pane().isEmpty() || isInView(entry.bell())));
    changed();
  }

  /** Removes the entry for the place where that bell rang. */
  void visited(Bell bell) {
    remove(entry -> entry.bell().isFromSamePlaceAs(bell));
  }

  /**
   * Removes the entry that an answer is for. Several coding agents may share one place, as through
   * one ssh, so an answer to one of them leaves another's news.
   */
  public void answered(Bell answer) {
    remove(
        entry ->
            entry.bell().isFromSamePlaceAs(answer)
                && (entry.bell().work().kind() == Kind.NONE
                    || entry.bell().hasSameRingerAs(answer)));
  }

  /**
   * Removes the entries with such a window. The ids of a display that has closed mean nothing on
   * the next one.
   */
  public void forgetWindows(IntPredicate old) {
    remove(entry -> entry.place().views().stream().anyMatch(view -> old.test(view.window())));
  }

  void remove(Predicate<WaitingBell> gone) {
    loop.check();
    unjudged.removeIf(gone);
    askedInView.removeIf(gone);
    if (entries.removeIf(gone)) {
      changed();
    }
  }

  /** A question that nobody attended to is not in view until the user touches something. */
  boolean isInView(Bell bell) {
    boolean unattended =
        askedInView.stream().anyMatch(entry -> entry.bell().stamp().equals(bell.stamp()))
            && hasHadNoInput.test(bell);
    return !unattended && isInView.test(bell);
  }

  /** Records that other windows now show an entry's place. */
  void showAs(WaitingBell entry, Place now) {
    entry.showAs(now);
    watchWindows();
  }

  private void judge() {
    if (unjudged.isEmpty()) {
      return;
    }
    for (WaitingBell entry : unjudged) {
      Predicate<WaitingBell> samePlace = earlier -> earlier.bell().isFromSamePlaceAs(entry.bell());
      if (entry.bell().work().kind() != Kind.NONE) {
        askedInView.removeIf(samePlace);
      }
      if (isInView(entry.bell())) {
        entries.removeIf(samePlace);
        listIfUnattended(entry);
      } else {
        put(entry, entries, 0);
      }
    }
    unjudged.clear();
    sortAndTell();
  }

  private void sortAndTell() {
    entries.sort(Comparator.comparingInt(entry -> URGENCY.indexOf(entry.bell().work().kind())));
    while (entries.size() > MAX_ENTRIES) {
      entries.remove(MAX_ENTRIES);
    }
    changed();
  }

  private void listIfUnattended(WaitingBell entry) {
    if (entry.bell().work().kind() != Kind.ATTENTION) {
      return;
    }
    askedInView.add(entry);
    if (askedInView.size() > MAX_ENTRIES) {
      askedInView.remove(0);
    }
    loop.after(
        UNATTENDED_MILLIS,
        () -> {
          if (askedInView.contains(entry) && hasHadNoInput.test(entry.bell())) {
            put(entry, entries, 0);
            sortAndTell();
          } else {
            askedInView.remove(entry);
          }
        });
  }

  /**
   * Adds an entry in place of any earlier one from the same place. A plain bell never replaces one
   * that has a kind, since that one says more.
   */
  private static void put(WaitingBell entry, List<WaitingBell> list, int index) {
    Optional<WaitingBell> earlier =
        list.stream().filter(other -> other.bell().isFromSamePlaceAs(entry.bell())).findAny();
    if (earlier.isEmpty()
        || entry.bell().work().kind() != Kind.NONE
        || earlier.get().bell().work().kind() == Kind.NONE) {
      list.add(index, entry);
      earlier.ifPresent(list::remove);
    }
  }

  private void changed() {
    watchWindows();
    List<WaitingBell> now = List.copyOf(entries);
    followers.forEach(follower -> follower.accept(now));
  }

  private void watchWindows() {
    Set<Integer> windows = new HashSet<>();
    for (WaitingBell entry : entries) {
      for (View view : entry.place().views()) {
        windows.add(view.window());
      }
    }
    desktop.get().watchFocus(windows);
  }
}
