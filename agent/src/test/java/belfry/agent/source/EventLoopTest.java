package belfry.agent.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.FakeTime;
import belfry.common.Failure;
import belfry.common.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class EventLoopTest {
  private final FakeTime time = new FakeTime();
  private final EventLoop loop = new EventLoop(time);
  private final List<String> done = new ArrayList<>();

  @Test
  void anotherThreadFailsTheCheck() {
    assertThatThrownBy(CompletableFuture.runAsync(loop::check, Pools.WORK)::join)
        .hasRootCauseMessage("thread work used state that belongs to the event loop");
  }

  @Test
  void tasksRunInTheOrderOfAsking() {
    loop.execute(() -> done.add("first"));
    loop.execute(() -> done.add("second"));
    runOnce();
    assertThat(done).containsExactly("first", "second");
  }

  @Test
  void onlyATimerThatIsDueRuns() {
    loop.after(10, () -> done.add("due"));
    loop.after(10, () -> done.add("cancelled")).run();
    loop.after(11, () -> done.add("later"));
    time.pass(10);
    runOnce();
    assertThat(done).containsExactly("due");
  }

  @Test
  void callFromAnotherThreadRunsOnTheLoop() {
    CompletableFuture<Thread> ran = fromPool(() -> loop.call(Thread::currentThread));
    assertThat(ran.join()).isSameAs(Thread.currentThread());
  }

  @Test
  void failureOfACallReachesItsCaller() {
    Supplier<Thread> fail =
        () -> {
          throw new Failure("no such window");
        };
    assertThatThrownBy(fromPool(() -> loop.call(fail))::join)
        .cause()
        .isInstanceOf(Failure.class)
        .hasMessage("no such window");
  }

  @Test
  void callOnTheLoopItselfDoesNotWait() {
    assertThat(loop.call(() -> "now")).isEqualTo("now");
  }

  private void runOnce() {
    loop.execute(loop::stop);
    loop.run();
  }

  /** Runs the loop until the work has ended. */
  private <T> CompletableFuture<T> fromPool(Supplier<T> work) {
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(work, Pools.WORK)
            .whenComplete((value, thrown) -> loop.stop());
    loop.run();
    return result;
  }
}
