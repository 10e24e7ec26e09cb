package belfry.soundd.admit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RingingPaceTest {
  private static final long MILLI = 1_000_000;

  @ParameterizedTest
  @CsvSource({"200, 0, true", "200, 100, true", "250, 0, false", "250, 100, false"})
  void runIsToldByWhenItsBellsRangThoughOneIsDelayed(int gap, int delay, boolean isRun) {
    RingingPace pace = new RingingPace(4, 100, 0);
    long rang = 0;
    for (int bell = 1; bell <= 6; bell++) {
      rang += gap * MILLI;
      pace.admit(rang + (bell == 5 ? delay * MILLI : 0), rang);
    }
    assertThat(pace.isRingingWithoutPause(rang)).isEqualTo(isRun);
  }
}
