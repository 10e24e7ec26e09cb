package belfry.agent.speaker.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DaemonClockTest {
  private static final long SECOND = 1_000_000_000L;

  private final DaemonClock clock = new DaemonClock();

  @Test
  void delayedMessageDoesNotSetTheClockBack() {
    clock.sample(500 * SECOND, 0);
    clock.sample(501 * SECOND, 3 * SECOND);
    assertThat(clock.toDaemon(3 * SECOND)).isCloseTo(503 * SECOND, within(SECOND / 100));
  }

  @ParameterizedTest
  @ValueSource(longs = {-200_000, 200_000})
  void followsADaemonThatDrifts(long driftPerSecond) {
    for (long second = 0; second <= 86_400; second++) {
      clock.sample(second * (SECOND + driftPerSecond), second * SECOND);
    }
    assertThat(clock.toDaemon(86_400 * SECOND)).isEqualTo(86_400 * (SECOND + driftPerSecond));
  }
}
