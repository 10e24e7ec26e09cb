package belfry.common.service;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BusyRepliesTest {
  private final Queue<Runnable> timers = new ArrayDeque<>();
  private final List<List<Long>> released = new ArrayList<>();
  private final BusyReplies busyReplies =
      new BusyReplies(
          (millis, task) -> {
            timers.add(task);
            return () -> {};
          },
          () -> released.add(this.busyReplies.release()));

  @Test
  void firstRefusalGoesAtOnceAndTheRestTogether() {
    assertThat(hold(1, Fate.FATE_BUSY)).isFalse();
    List<Long> rest = LongStream.rangeClosed(2, 100).boxed().toList();
    assertThat(rest).allMatch(sequence -> hold(sequence, Fate.FATE_BUSY));
    assertThat(timers).hasSize(1);
    timers.remove().run();
    assertThat(hold(101, Fate.FATE_BUSY)).isTrue();
    timers.remove().run();
    assertThat(released).containsExactly(rest, List.of(101L));
  }

  @Test
  void otherFatesNeverWait() {
    assertThat(hold(1, Fate.FATE_PLAYED)).isFalse();
    assertThat(timers).isEmpty();
    hold(2, Fate.FATE_BUSY);
    assertThat(hold(3, Fate.FATE_PLAYED)).isFalse();
    assertThat(hold(4, Fate.FATE_FLOOD)).isFalse();
  }

  @Test
  void quietSpellEndsTheRunAndItsTimer() {
    hold(1, Fate.FATE_BUSY);
    timers.remove().run();
    assertThat(timers).isEmpty();
    assertThat(hold(2, Fate.FATE_BUSY)).isFalse();
  }

  private boolean hold(long sequence, Fate fate) {
    return busyReplies.hold(BellOutcome.newBuilder().setSequence(sequence).setFate(fate).build());
  }
}
