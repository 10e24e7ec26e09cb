package belfry.soundd.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BufferEstimateTest {
  private static final long MILLI = 1_000_000;
  private static final int FRAMES_PER_MILLI = 48;

  private final BufferEstimate buffered = new BufferEstimate();

  @Test
  void firstPeriodIsPresumedTakenUntilTheServerAsksForMore() {
    start(95);
    assertThat(safeMillis(10)).isEqualTo(85 - 22 - 0.25);
    refill(50, 45);
    assertThat(safeMillis(45)).isEqualTo(95 - 0.25);
  }

  @Test
  void requestThatIsReadLateDoesNotRaiseTheEstimate() {
    start(95);
    refill(50, 45);
    refill(50, 90 + 30);
    assertThat(buffered.nanos(120 * MILLI)).isEqualTo(65 * MILLI);
  }

  @Test
  void sinkThatWokeSlowlyIsBelievedAfterFourRequests() {
    start(95);
    assertThat(safeMillis(500)).isZero();
    for (int i = 0; i < 4; i++) {
      refill(50, 545 + 45 * i);
    }
    assertThat(buffered.nanos(680 * MILLI)).isEqualTo(95 * MILLI);
  }

  private void start(int millis) {
    buffered.restart(0);
    buffered.add(millis * FRAMES_PER_MILLI);
  }

  private void refill(int heldMillis, int atMillis) {
    buffered.observe(heldMillis * FRAMES_PER_MILLI, atMillis * MILLI);
    buffered.add((95 - heldMillis) * FRAMES_PER_MILLI);
  }

  private double safeMillis(int atMillis) {
    return (double) buffered.safeFrames(atMillis * MILLI) / FRAMES_PER_MILLI;
  }
}
