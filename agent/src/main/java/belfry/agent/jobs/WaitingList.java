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
 * The bells that rang while they were not in view, and have not been seen since: one for each
 * place, the most urgent first. Runs on the event thread.
 */
public final class WaitingList {
  static final int MAX_ENTRIES = 64;

  /** The question about the focus waits this long, to stay out of the sound's way. */
  private static final int DELAY_MILLIS = 20;

  /**
   * A question in view is taken for unseen if no key or mouse has been touched for this long after
   * it.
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
  private final List<WaitingBell> unjudged = new ArrayList<>();

  /**
   * Questions that rang in view, for as long as they may turn out to be unattended, or are listed
   * as that.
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

  /** A window has got the focus, or gone. A pane outlives the windows that show it. */
  public void seen(int window) {
    loop.check();
    entries.removeIf(
        entry ->
            entry.place().isSeenIn(window)
                && (entry.place().pane().isEmpty() || isInView(entry.bell())));
    changed();
  }

  /** The user has been where that rang. */
  void visited(Bell bell) {
    remove(entry -> entry.bell().isFromSamePlaceAs(bell));
  }

  /** Several programs may ring through one ssh, and an answer to one is none to the others. */
  public void answered(Bell answer) {
    remove(
        entry ->
            entry.bell().isFromSamePlaceAs(answer)
                && (entry.bell().job().kind() == Kind.NONE
                    || entry.bell().hasSameRingerAs(answer)));
  }

  /** For a new display, where the old windows' ids mean nothing. */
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

  boolean isInView(Bell bell) {
    boolean unattended =
        askedInView.stream().anyMatch(entry -> entry.bell().stamp().equals(bell.stamp()))
            && hasHadNoInput.test(bell);
    return !unattended && isInView.test(bell);
  }

  /** Other windows may have come to show an entry's place. */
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
      if (entry.bell().job().kind() != Kind.NONE) {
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
    entries.sort(Comparator.comparingInt(entry -> URGENCY.indexOf(entry.bell().job().kind())));
    while (entries.size() > MAX_ENTRIES) {
      entries.remove(MAX_ENTRIES);
    }
    changed();
  }

  private void listIfUnattended(WaitingBell entry) {
    if (entry.bell().job().kind() != Kind.ATTENTION) {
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

  /** It takes the place of that place's entry, unless it is plain and that one tells more. */
  private static void put(WaitingBell entry, List<WaitingBell> list, int index) {
    Optional<WaitingBell> earlier =
        list.stream().filter(other -> other.bell().isFromSamePlaceAs(entry.bell())).findAny();
    if (earlier.isEmpty()
        || entry.bell().job().kind() != Kind.NONE
        || earlier.get().bell().job().kind() == Kind.NONE) {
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
