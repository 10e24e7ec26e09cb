package belfry.common.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.FakeNetwork;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoldTest {
  private final FakeNetwork clock = new FakeNetwork();

  private final HoldTimes times = new HoldTimes(clock);
  private final Surge surge = new Surge(clock);
  private final Hold hold = new Hold(clock, times, surge);

  @ParameterizedTest
  @CsvSource({"5, 0, 250", "8, 250, 250", "20, 500, 250", "4, 0, 0", "100, 667, 0", "100, 1000, 0"})
  void onlyAnAgentThatKeepsRingingIsHeld(int bells, int gapMillis, int heldMillis) {
    ring(bells, gapMillis);
    assertThat(refuse()).isEqualTo(heldMillis);
  }

  @Test
  void agentThatFellQuietIsNotHeldForItsPast() {
    ring(1000, 10);
    ring(1, 700);
    assertThat(refuse()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"250, 250", "1000, 0"})
  void bellsThatAreReadAtOnceStillShowTheirPace(long gapMillis, int heldMillis) {
    for (int i = 1; i <= 10; i++) {
      hold.rang(BellEvent.newBuilder().setTimeNanos(i * gapMillis * 1_000_000).build());
    }
    assertThat(refuse()).isEqualTo(heldMillis);
  }

  @Test
  void keyboardsFeedbackBringsNoHold() {
    for (int i = 0; i < 20; i++) {
      hold.rang(BellEvent.newBuilder().setOrigin(Origin.ORIGIN_ACCESSX).build());
    }
    assertThat(refuse()).isZero();
  }

  @Test
  void refusalsInFlightDoNotLengthenAHold() {
    ring(5, 0);
    assertThat(List.of(refuse(), refuse())).containsExactly(250, 0);
  }

  @ParameterizedTest
  @CsvSource({"16, 4001, 4001", "3, 4001, 0", "100000, 6000, 0"})
  void droppedBellsShowWhetherItKeptRinging(int dropped, int nextBellMillis, int heldMillis) {
    ring(5, 0);
    othersAreHeldFor(4000);
    refuse();
    hold.obeyed(dropped);
    ring(1, nextBellMillis);
    othersAreHeldFor(4000);
    assertThat(refuse()).isEqualTo(heldMillis);
  }

  @Test
  void bellAfterAPauseEndsALongHold() {
    ring(5, 0);
    othersAreHeldFor(4000);
    refuse();
    ring(1, 1000);
    ring(2 * StreamLimits.MAX_THROUGH_HOLDS, 0);
    assertThat(hold.isIgnored()).isFalse();
  }

  @Test
  void shortGapsDoNotExcuseAFloodThroughALongHold() {
    ring(5, 0);
    othersAreHeldFor(4000);
    refuse();
    for (int burst = 0; burst < 3; burst++) {
      clock.pass(500);
      ring(1000, 0);
    }
    assertThat(hold.isIgnored()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1, 250", "1001, 1250", "10000, 10000"})
  void holdsLengthenWithTheCrowd(int held, int lastMillis) {
    assertThat(IntStream.generate(times::nextMillis).limit(held).boxed().toList())
        .isSorted()
        .endsWith(lastMillis);
  }

  @ParameterizedTest
  @CsvSource({"FATE_LATE, 250", "FATE_FLOOD, 0", "FATE_PLAYED, 0", "FATE_MUTED, 0"})
  void ofTheOtherFatesOnlyARunOfLateBellsHolds(Fate fate, int heldMillis) {
    ring(10, 0);
    assertThat(IntStream.range(0, 5).map(i -> hold.beginIfDue(fate)))
        .containsExactly(0, 0, 0, 0, heldMillis);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 250, FATE_BUSY, 250",
    "2, 250, FATE_LATE, 250",
    "2, 250, FATE_PLAYED, 0",
    "1, 250, FATE_BUSY, 0",
    "100, 667, FATE_BUSY, 0"
  })
  void inASurgeTheSecondQuickBellIsEnough(int bells, int gapMillis, Fate fate, int heldMillis) {
    ring(bells, gapMillis);
    othersAreRefused(Surge.BURST);
    assertThat(hold.beginIfDue(fate)).isEqualTo(heldMillis);
  }

  @Test
  void surgeIsOverOnceTheCrowdIsHeld() {
    othersAreRefused(20 * Surge.BURST);
    ring(2, 0);
    for (int millis = 0; millis < 10; millis++) {
      clock.pass(1);
      othersAreRefused(1);
    }
    assertThat(refuse()).isZero();
  }

  private void othersAreRefused(int bells) {
    IntStream.range(0, bells).forEach(i -> surge.countRefusal());
  }

  private void othersAreHeldFor(int millis) {
    while (times.nextMillis() < millis) {}
  }

  private int refuse() {
    return hold.beginIfDue(Fate.FATE_BUSY);
  }

  private void ring(int bells, int gapMillis) {
    for (int i = 0; i < bells; i++) {
      clock.pass(gapMillis);
      hold.rang(BellEvent.newBuilder().setTimeNanos(clock.nanos()).build());
    }
  }
}
