package belfry.common.rpc;

import static belfry.v1.Fate.FATE_LATE;
import static belfry.v1.Fate.FATE_NO_OUTPUT;
import static belfry.v1.Fate.FATE_OVERLAP;
import static belfry.v1.Fate.FATE_PENDING;
import static belfry.v1.Fate.FATE_PLAYED;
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

class NewsCopiesTest {
  private final FakeNetwork time = new FakeNetwork();
  private final NewsCopies copies = new NewsCopies(time);
  private final List<Consumer<BellOutcome>> atSpeaker = new ArrayList<>();
  private final List<Fate> history = new ArrayList<>();
  private final List<Fate> replies = new ArrayList<>();

  @Test
  void copyOfNewsThatHasSoundedGetsItsOutcome() {
    ring(1, FATE_PLAYED);
    time.pass(60_000);
    ring(1);
    assertThat(atSpeaker).hasSize(1);
    assertThat(replies).containsExactly(FATE_PLAYED, FATE_PLAYED);
    assertThat(history).containsExactly(FATE_PLAYED);
  }

  @Test
  void copyWaitsForTheOneThatIsWithTheSpeaker() {
    ring(1);
    ring(1, FATE_PLAYED);
    assertThat(atSpeaker).hasSize(1);
    assertThat(replies).containsExactly(FATE_PLAYED, FATE_PLAYED);
  }

  @Test
  void failedCopiesLeaveNoEntryIfOneSounds() {
    List.of(FATE_OVERLAP, FATE_LATE, FATE_NO_OUTPUT, FATE_PLAYED).forEach(fate -> ring(1, fate));
    time.pass(NewsCopies.KNOWN_MILLIS);
    assertThat(history).containsExactly(FATE_PENDING, FATE_PLAYED);
  }

  @Test
  void lastFailureIsRecordedOnceTheSenderMustHaveGivenUp() {
    ring(1, FATE_LATE);
    ring(1, FATE_NO_OUTPUT);
    time.pass(NewsCopies.KNOWN_MILLIS);
    assertThat(history).containsExactly(FATE_PENDING, FATE_NO_OUTPUT);
    assertThat(time.timers()).isZero();
  }

  @Test
  void newsBeyondWhatIsRememberedStillSounds() {
    IntStream.rangeClosed(1, 5000).forEach(id -> ring(id, FATE_PLAYED));
    assertThat(history).hasSize(5000);
    assertThat(time.timers()).isEqualTo(NewsCopies.MAX_KNOWN);
  }

  private void ring(int id, Fate fate) {
    ring(id);
    atSpeaker.get(atSpeaker.size() - 1).accept(BellOutcome.newBuilder().setFate(fate).build());
  }

  private void ring(int id) {
    copies.ring(
        BellEvent.newBuilder().setNewsId(id).build(),
        (copy, reply) -> atSpeaker.add(reply),
        outcome -> history.add(outcome.getFate()),
        outcome -> replies.add(outcome.getFate()));
  }
}
