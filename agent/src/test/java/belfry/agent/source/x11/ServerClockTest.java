package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServerClockTest {
  private long nanos;
  private int serverMillis = Integer.MAX_VALUE - 100;
  private final ServerClock clock =
      new ServerClock(() -> OptionalInt.of(serverMillis), () -> nanos);

  @Test
  void oldBellIsKnownToBeOldAcrossTheWrap() {
    int rung = serverMillis;
    pass(5000, 5000);
    assertThat(NANOSECONDS.toMillis(nanos - clock.toLocal(rung))).isBetween(4999L, 5000L);
  }

  @ParameterizedTest
  @ValueSource(ints = {-9000, 9000})
  void driftDoesNotMakeAFreshBellLate(int drift) {
    pass(86_400_000, 86_400_000 + drift);
    assertThat(clock.toLocal(serverMillis)).isEqualTo(nanos);
  }

  private void pass(int ourMillis, int theirMillis) {
    nanos += MILLISECONDS.toNanos(ourMillis);
    serverMillis += theirMillis;
  }
}
