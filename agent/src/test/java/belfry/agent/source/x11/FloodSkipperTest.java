package belfry.agent.source.x11;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FloodSkipperTest {
  private final FakeTime time = new FakeTime();
  private final List<Integer> counts = new ArrayList<>();
  private final FloodSkipper skipper = new FloodSkipper(time, time, counts::add);
  private final Client flooder = new Client(1);

  @Test
  void burstPassesUpToTheAllowance() {
    assertThat(passed(flooder, 30_000)).isBetween(25_000, 25_001);
  }

  @Test
  void fiveThousandBellsASecondAreNoFlood() {
    for (int second = 0; second < 10; second++) {
      assertThat(passed(flooder, 5000)).isEqualTo(5000);
      time.pass(1000);
    }
  }

  @Test
  void otherClientIsHeardInAFlood() {
    passed(flooder, 30_000);
    assertThat(skipper.skips(new Client(2))).isFalse();
  }

  @Test
  void flooderIsHeardTenTimesASecond() {
    passed(flooder, 30_000);
    time.pass(99);
    assertThat(passed(flooder, 1000)).isZero();
    time.pass(1);
    assertThat(passed(flooder, 1000)).isOne();
  }

  @Test
  void unknownClientsCountAsOne() {
    passed(flooder, 30_000);
    assertThat(passed(null, 10)).isOne();
  }

  @Test
  void eachSkippedBellIsCountedOnce() {
    int passed = passed(flooder, 30_000);
    skipper.count();
    skipper.count();
    assertThat(counts).containsExactly(30_000 - passed);
  }

  @Test
  void floodLastsWhileBellsAreSkipped() {
    passed(flooder, 30_000);
    for (int second = 0; second < 10; second++) {
      time.pass(1000);
      assertThat(passed(flooder, 2)).isOne();
    }
  }

  @Test
  void floodEndsAfterAQuietSecond() {
    passed(flooder, 30_000);
    time.pass(1000);
    time.pass(1000);
    assertThat(time.timers()).isZero();
    assertThat(passed(flooder, 100)).isEqualTo(100);
  }

  private int passed(Client client, int bells) {
    return (int) IntStream.range(0, bells).filter(bell -> !skipper.skips(client)).count();
  }
}
