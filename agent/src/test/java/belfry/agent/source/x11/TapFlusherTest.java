package belfry.agent.source.x11;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TapFlusherTest {
  private final FakeTime time = new FakeTime();
  private final List<Long> primedAt = new ArrayList<>();
  private final TapFlusher flusher =
      new TapFlusher(() -> primedAt.add(time.epochMillis()), 400, time, time);

  @Test
  void idleDisplayIsPrimedOnlyAtTheStart() {
    pass(2000);
    assertThat(primedAt).containsExactly(0L);
  }

  @Test
  void quietDisplayIsPrimedJustAfterItsBell() {
    pass(1000);
    flusher.primeSoon();
    pass(1000);
    assertThat(primedAt).containsExactly(0L, 1003L);
  }

  @Test
  void busyDisplayIsPrimedOnceInEachInterval() {
    for (int i = 0; i < 1000; i++) {
      flusher.primeSoon();
      pass(1);
    }
    assertThat(primedAt).containsExactly(0L, 400L, 800L);
  }

  private void pass(int millis) {
    for (int i = 0; i < millis; i++) {
      time.pass(1);
    }
  }
}
