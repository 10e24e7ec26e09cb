package belfry.common.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoldTest {
  private final FakeClock clock = new FakeClock();
  private final HoldTimes times = new HoldTimes(clock);
  private final Hold hold = new Hold(clock, times);

  @ParameterizedTest
  @CsvSource({"5, 250, 250", "5, 499, 250", "4, 0, 0", "100, 500, 0", "100, 1000, 0"})
  void onlyAnAgentThatKeepsRingingIsHeld(int bells, int gapMillis, int heldMillis) {
    ring(bells, gapMillis);
    assertThat(hold.begin(4000)).isEqualTo(heldMillis);
  }

  @Test
  void agentThatFellQuietIsNotHeldForItsPast() {
    ring(1000, 10);
    ring(1, 500);
    assertThat(hold.begin(4000)).isZero();
  }

  @Test
  void refusalsInFlightDoNotLengthenAHold() {
    ring(5, 0);
    assertThat(List.of(hold.begin(4000), hold.begin(4000))).containsExactly(250, 0);
  }

  @ParameterizedTest
  @CsvSource({"16, 250", "3, 0"})
  void droppedBellsShowWhetherItKeptRinging(int dropped, int heldMillis) {
    ring(5, 0);
    hold.begin(4000);
    clock.pass(4000);
    hold.rang(dropped);
    ring(1, 0);
    assertThat(hold.begin(4000)).isEqualTo(heldMillis);
  }

  @ParameterizedTest
  @CsvSource({"249, false", "250, true", "1249, true", "1250, false"})
  void backlogIsExpectedOnlyJustAfterAHold(int millis, boolean due) {
    ring(5, 0);
    hold.begin(4000);
    clock.pass(millis);
    assertThat(hold.isBacklogDue()).isEqualTo(due);
  }

  @ParameterizedTest
  @CsvSource({"1, 250", "1001, 1250", "20000, 4000"})
  void holdsLengthenWithTheCrowd(int agents, int lastMillis) {
    assertThat(IntStream.generate(() -> times.nextMillis(4000)).limit(agents).boxed().toList())
        .isSorted()
        .endsWith(lastMillis);
  }

  private void ring(int bells, int gapMillis) {
    for (int i = 0; i < bells; i++) {
      clock.pass(gapMillis);
      hold.rang(1);
    }
  }
}
