package belfry.common.bell;

import static belfry.v1.Fate.FATE_FLOOD;
import static belfry.v1.Fate.FATE_LATE;
import static belfry.v1.Fate.FATE_MUTED;
import static belfry.v1.Fate.FATE_NO_OUTPUT;
import static belfry.v1.Fate.FATE_OVERLAP;
import static belfry.v1.Fate.FATE_PENDING;
import static belfry.v1.Fate.FATE_PLAYED;
import static belfry.v1.Fate.FATE_UNDELIVERED;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.FakeNetwork;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NewsRetrierTest {
  private final FakeNetwork time = new FakeNetwork();
  private final NewsRetrier retrier = new NewsRetrier(time, time);
  private final List<BellEvent> copies = new ArrayList<>();
  private final List<Long> played = new ArrayList<>();
  private final List<Fate> told = new ArrayList<>();
  private final List<Consumer<BellOutcome>> unanswered = new ArrayList<>();

  /** What the speaker answers; null if it does not. */
  private Fate answer = FATE_NO_OUTPUT;

  @ParameterizedTest
  @EnumSource(
      names = {"FATE_LATE", "FATE_FLOOD", "FATE_BUSY", "FATE_NO_OUTPUT", "FATE_UNDELIVERED"})
  void newsSoundsOnceAfterAPassingFault(Fate fault) {
    answer = fault;
    ring(1);
    time.pass(3000);
    answer = FATE_PLAYED;
    time.pass(60_000);
    assertThat(played).containsExactly(1L);
    assertThat(told).containsExactly(FATE_PENDING, FATE_PLAYED);
  }

  @ParameterizedTest
  @EnumSource(
      names = {"FATE_PLAYED", "FATE_MUTED", "FATE_QUIET_HOURS", "FATE_IN_CALL", "FATE_INVALID"})
  void finalFateComesAtOnceAndLeavesNoTimer(Fate fate) {
    answer = fate;
    ring(1);
    assertThat(told).containsExactly(fate);
    assertThat(time.timers()).isZero();
  }

  @Test
  void allNewsIsGivenUpAfterAMinute() {
    ring(1);
    ring(2);
    told.clear();
    time.pass(59_999);
    assertThat(told).isEmpty();
    time.pass(1001);
    assertThat(told).containsExactly(FATE_NO_OUTPUT, FATE_NO_OUTPUT);
    assertThat(time.timers()).isZero();
  }

  @Test
  void newsWhoseTurnNeverCameIsLate() {
    answer = FATE_OVERLAP;
    ring(1);
    time.pass(61_000);
    assertThat(told).containsExactly(FATE_LATE);
  }

  @Test
  void eachCopyHasTheSameIdAndASecondOfItsOwn() {
    ring(7);
    time.pass(100);
    assertThat(copies).map(BellEvent::getNewsId).containsExactly(7L, 7L);
    assertThat(copies)
        .map(BellEvent::getDeadlineNanos)
        .containsExactly(1_000_000_000L, 1_100_000_000L);
  }

  @Test
  void noCopyIsSentWhileAnUndeliveredOneCouldStillSound() {
    answer = FATE_UNDELIVERED;
    ring(1);
    time.pass(999);
    assertThat(copies).hasSize(1);
    time.pass(1);
    assertThat(copies).hasSize(2);
  }

  @Test
  void delayedNewsSoundsInTheOrderThatItRang() {
    IntStream.rangeClosed(1, 3).forEach(this::ring);
    time.pass(3000);
    answer = FATE_PLAYED;
    time.pass(1000);
    assertThat(played).containsExactly(1L, 2L, 3L);
  }

  @Test
  void onlyTheOldestIsRetried() {
    IntStream.rangeClosed(1, 3).forEach(this::ring);
    copies.clear();
    time.pass(3000);
    assertThat(copies).map(BellEvent::getNewsId).containsOnly(1L);
  }

  @Test
  void withdrawnNewsMakesWayForTheNext() {
    ring(1);
    ring(2);
    retrier.withdraw(1);
    answer = FATE_PLAYED;
    time.pass(60_000);
    assertThat(played).containsExactly(2L);
    assertThat(told).containsExactly(FATE_PENDING, FATE_PENDING, FATE_NO_OUTPUT, FATE_PLAYED);
  }

  @ParameterizedTest
  @EnumSource(names = {"FATE_PLAYED", "FATE_NO_OUTPUT"})
  void newsWithdrawnOnItsWayKeepsTheFateOfThatTry(Fate fate) {
    answer = null;
    ring(1);
    retrier.withdraw(1);
    unanswered.get(0).accept(BellSink.outcome(copies.get(0), fate));
    assertThat(told).containsExactly(fate);
    assertThat(time.timers()).isZero();
  }

  @Test
  void muteEndsAllPendingNews() {
    ring(1);
    ring(2);
    told.clear();
    retrier.muteAll();
    assertThat(told).containsExactly(FATE_MUTED, FATE_MUTED);
    assertThat(time.timers()).isZero();
  }

  @Test
  void closingGivesEachPieceOneOutcome() {
    ring(1);
    answer = null;
    ring(2);
    retrier.close();
    unanswered.get(0).accept(BellSink.outcome(copies.get(1), FATE_PLAYED));
    assertThat(told).containsExactly(FATE_PENDING, FATE_NO_OUTPUT, FATE_LATE);
  }

  @Test
  void tryThatIsNeverAnsweredDoesNotBlockLaterNews() {
    answer = null;
    ring(1);
    answer = FATE_OVERLAP;
    ring(2);
    answer = FATE_PLAYED;
    time.pass(60_000);
    assertThat(told).containsExactly(FATE_LATE, FATE_PLAYED);
  }

  @Test
  void loopingProgramLeavesRoomForAnother() {
    IntStream.rangeClosed(1, 1000).forEach(this::ring);
    assertThat(told).filteredOn(FATE_FLOOD::equals).hasSize(1000 - 64);
    ring(1001, "claude");
    assertThat(told).last().isEqualTo(FATE_PENDING);
  }

  @Test
  void pendingNewsIsBounded() {
    IntStream.rangeClosed(1, 1000).forEach(id -> ring(id, "command" + id));
    assertThat(told).filteredOn(FATE_FLOOD::equals).hasSize(1000 - 256);
  }

  private void ring(int id) {
    ring(id, "make");
  }

  private void ring(int id, String command) {
    retrier.ring(
        BellEvent.newBuilder().setNewsId(id).setTimeNanos(id).setCommand(command).build(),
        this::play,
        outcome -> told.add(outcome.getFate()));
  }

  private void play(BellEvent copy, Consumer<BellOutcome> reply) {
    copies.add(copy);
    if (answer == FATE_PLAYED) {
      played.add(copy.getNewsId());
    }
    if (answer == null) {
      unanswered.add(reply);
    } else {
      reply.accept(BellSink.outcome(copy, answer));
    }
  }
}
