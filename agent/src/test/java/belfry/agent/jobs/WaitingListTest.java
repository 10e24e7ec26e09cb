package belfry.agent.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Tty;
import belfry.agent.bell.View;
import belfry.agent.bell.Work;
import belfry.agent.desktop.Desktop;
import belfry.common.bell.Kind;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The list, and the followers that need no real tty. */
class WaitingListTest {
  private final FakeTime time = new FakeTime();
  private boolean inView;
  private boolean noInput;
  private final WaitingList list =
      new WaitingList(() -> Desktop.NONE, bell -> inView, bell -> noInput, time);
  private final List<String> reminded = new ArrayList<>();
  private long remindSeconds = 60;
  private final Reminders reminders =
      new Reminders(
          list, () -> remindSeconds, entry -> reminded.add(entry.bell().work().command()), time);

  @ParameterizedTest
  @CsvSource({"ATTENTION, true, 1", "ATTENTION, false, 0", "DONE, true, 0"})
  void questionInViewWaitsIfNobodyIsThere(Kind kind, boolean still, int listed) {
    inView = true;
    noInput = still;
    ring("claude", kind, 1);
    assertThat(list.entries()).isEmpty();
    time.pass(WaitingList.UNATTENDED_MILLIS);
    assertThat(list.entries()).hasSize(listed).noneMatch(entry -> list.isInView(entry.bell()));
  }

  @Test
  void orderIsByKindThenTheNewestFirst() {
    int tty = 0;
    for (Kind kind :
        List.of(Kind.DONE, Kind.ATTENTION, Kind.NONE, Kind.FAILED, Kind.ATTENTION, Kind.DONE)) {
      ring("n" + ++tty, kind, tty);
    }
    assertThat(names()).containsExactly("n5", "n2", "n4", "n6", "n1", "n3");
  }

  @ParameterizedTest
  @CsvSource({"ATTENTION, DONE, new", "NONE, NONE, new", "NONE, FAILED, new", "FAILED, NONE, old"})
  void placeKeepsItsLatestBellThatTellsAnything(Kind first, Kind second, String kept) {
    ring("old", first, 1);
    ring("new", second, 1);
    assertThat(names()).containsExactly(kept);
  }

  @Test
  void fullListDropsItsLeastUrgent() {
    ring("first", Kind.ATTENTION, 100);
    for (int tty = 1; tty <= 70; tty++) {
      ring("n" + tty, Kind.NONE, tty);
    }
    assertThat(names()).hasSize(64).startsWith("first", "n70");
  }

  @Test
  void lookAtAWindowLeavesItsTabsWaiting() {
    ring("one", Kind.DONE, 1);
    list.seen(7);
    assertThat(names()).containsExactly("one");
  }

  @Test
  void questionIsRemindedOfThreeTimes() {
    ring("claude", Kind.ATTENTION, 1);
    for (int minute = 0; minute < 10; minute++) {
      time.pass(60_000);
      ring("vim", Kind.NONE, 1);
    }
    assertThat(reminded).containsExactly("claude", "claude", "claude");
    assertThat(time.timers()).isZero();
  }

  @Test
  void failureIsNotRemindedOf() {
    ring("make", Kind.FAILED, 2);
    time.pass(60_000);
    assertThat(reminded).isEmpty();
    assertThat(time.timers()).isZero();
  }

  @Test
  void answerLeavesNoTimer() {
    Bell bell = ring("claude", Kind.ATTENTION, 1);
    assertThat(time.timers()).isOne();
    list.visited(bell);
    assertThat(time.timers()).isZero();
  }

  @Test
  void reloadRetimesThoseWhoWait() {
    remindSeconds = 0;
    ring("claude", Kind.ATTENTION, 1);
    assertThat(time.timers()).isZero();
    remindSeconds = 5;
    reminders.reloaded();
    time.pass(5000);
    assertThat(reminded).containsExactly("claude");
  }

  @Test
  void statusLineCountsWhatItLeavesOut() {
    assertThat(StatusLine.of(list.entries())).isEmpty();
    for (int tty = 1; tty <= 5; tty++) {
      ring("n" + tty, Kind.DONE, tty);
    }
    assertThat(StatusLine.of(list.entries()))
        .isEqualTo("n5 done in api, n4 done in api, n3 done in api, +2");
  }

  @ParameterizedTest
  @CsvSource({
    "#(rm)#[x], __rm___x_",
    "<b>&, _b__",
    "%{A:x:}, __A_x__",
    "'a\nb', a_b",
    "g++ \u00e9\u65e5, g++ \u00e9\u65e5",
    "abcdefghijklmnopqrstuvwxyz, abcdefghijklmnopqrstuvwx"
  })
  void statusLineHoldsNoMarkup(String name, String shown) {
    ring(name, Kind.FAILED, 1);
    assertThat(StatusLine.of(list.entries())).isEqualTo(shown + " failed in api");
  }

  /** From a tab of window 7. */
  private Bell ring(String command, Kind kind, int tty) {
    Bell example = Examples.failedBuild();
    Place place = Place.of(new View(7, true, Sight.IN_SOME_TAB)).onTty(new Tty(tty));
    Bell bell = example.identified(example.program(), new Work(command, kind, "/src/api"), place);
    list.rang(new WaitingBell(bell, 0));
    time.pass(20);
    return bell;
  }

  private List<String> names() {
    return list.entries().stream().map(entry -> entry.bell().work().command()).toList();
  }
}
