package belfry.common.bell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MutePeriodTest {
  private static final long NOW = 1_800_000_000_000L;

  @ParameterizedTest
  @CsvSource({"0,true", "59999,true", "60000,false"})
  void timedOneEndsOnTime(long millisLater, boolean on) {
    assertThat(MutePeriod.starting(NOW, 60).isOn(NOW + millisLater)).isEqualTo(on);
  }

  @ParameterizedTest
  @CsvSource({"0,60", "1,60", "1000,59", "59999,1", "60000,0", "99000,0"})
  void secondsLeftAreRoundedUp(long millisLater, long left) {
    assertThat(MutePeriod.starting(NOW, 60).secondsLeft(NOW + millisLater)).isEqualTo(left);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -1, Integer.MAX_VALUE + 1L, Long.MAX_VALUE})
  void lengthOutOfRangeMeansNoEnd(long seconds) {
    assertThat(MutePeriod.starting(NOW, seconds)).isEqualTo(MutePeriod.FOR_EVER);
  }

  @Test
  void storedNumberForNoEndIsOnWithNoCountdown() {
    MutePeriod stored = new MutePeriod(999_999_999_999_999L);
    assertThat(stored.isOn(NOW)).isTrue();
    assertThat(stored.secondsLeft(NOW)).isZero();
  }

  @Test
  void noneIsOff() {
    assertThat(MutePeriod.NONE.isOn(NOW)).isFalse();
  }
}
