package belfry.common.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({"90s,90", "1h30m,5400", "' 2 Hours 5 mins ',7500", "3650d,315360000"})
  void partsAreAddedUp(String text, long seconds) {
    assertThat(Durations.seconds(text)).isEqualTo(seconds);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "10", "0s", "-5m", "1.5h", "5m3", "3651d"})
  void anythingElseIsRefused(String text) {
    assertThatThrownBy(() -> Durations.seconds(text)).hasMessageStartingWith("bad duration");
  }

  @ParameterizedTest
  @CsvSource({"0,0s", "90,1m30s", "86460,1d1m"})
  void textLeavesOutEmptyUnits(long seconds, String text) {
    assertThat(Durations.text(seconds)).isEqualTo(text);
  }
}
