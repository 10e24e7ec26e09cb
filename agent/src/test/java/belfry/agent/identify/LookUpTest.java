package belfry.agent.identify;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class LookUpTest {
  private final FakeTime time = new FakeTime();
  private final List<Optional<String>> answers = new ArrayList<>();

  @Test
  void fullPoolAnswersAtOnceWithNothing() {
    Executor full =
        task -> {
          throw new RejectedExecutionException();
        };
    new LookUp<>(() -> "make", full, time, time).then(answers::add);
    assertThat(answers).containsExactly(Optional.empty());
  }

  @Test
  void answerLeavesNoTimer() {
    new LookUp<>(() -> "make", Runnable::run, time, time).then(answers::add);
    assertThat(answers).containsExactly(Optional.of("make"));
    assertThat(time.timers()).isZero();
  }

  @Test
  void searchThatTimedOutInTheQueueNeverRuns() {
    List<Runnable> queue = new ArrayList<>();
    List<String> searches = new ArrayList<>();
    new LookUp<>(() -> searches.add("ran"), queue::add, time, time);
    time.pass(LookUp.LIMIT_MILLIS);
    queue.get(0).run();
    assertThat(searches).isEmpty();
  }
}
