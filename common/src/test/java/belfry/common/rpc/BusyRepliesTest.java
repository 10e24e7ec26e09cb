package belfry.common.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.FakeNetwork;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BusyRepliesTest {
  private final FakeNetwork clock = new FakeNetwork();
  private final Queue<Runnable> timers = new ArrayDeque<>();
  private final List<Long> waits = new ArrayList<>();
  private final List<List<Long>> released = new ArrayList<>();
  private final BusyReplies busyReplies =
      new BusyReplies(
          clock,
          (millis, task) -> {
            timers.add(task);
            waits.add(millis);
            return () -> {};
          },
          () -> released.add(this.busyReplies.take()));

  @Test
  void refusalsAfterTheFirstGoTogether() {
    assertThat(gather(1, Fate.FATE_BUSY)).isFalse();
    List<Long> rest = LongStream.rangeClosed(2, 100).boxed().toList();
    assertThat(rest).allMatch(sequence -> gather(sequence, Fate.FATE_BUSY));
    assertThat(timers).hasSize(1);
    timers.remove().run();
    assertThat(gather(101, Fate.FATE_BUSY)).isTrue();
    timers.remove().run();
    assertThat(released).containsExactly(rest, List.of(101L));
  }

  @Test
  void refusalWaitsOneSecond() {
    gather(1, Fate.FATE_BUSY);
    gather(2, Fate.FATE_BUSY);
    assertThat(waits).containsExactly(1000L);
  }

  @Test
  void otherFatesNeverWait() {
    assertThat(gather(1, Fate.FATE_PLAYED)).isFalse();
    assertThat(timers).isEmpty();
    gather(2, Fate.FATE_BUSY);
    assertThat(gather(3, Fate.FATE_PLAYED)).isFalse();
    assertThat(gather(4, Fate.FATE_FLOOD)).isFalse();
  }

  @Test
  void quietSpellEndsTheRun() {
    gather(1, Fate.FATE_BUSY);
    clock.pass(1000);
    assertThat(gather(2, Fate.FATE_BUSY)).isFalse();
  }

  private boolean gather(long sequence, Fate fate) {
    return busyReplies.gather(BellOutcome.newBuilder().setSequence(sequence).setFate(fate).build());
  }
}
