package belfry.common.bell;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BellWordsTest {
  @ParameterizedTest
  @CsvSource({
    "192,2,exit status 2 after 3m12s",
    "14,0,after 14s",
    "0,,after 0s",
    ",2,exit status 2",
    ",0,''",
    ",,''",
    "-1,-1,exit status 4294967295 after 49710d6h28m15s"
  })
  void endingSaysWhatIsKnown(Integer seconds, Integer status, String words) {
    BellEvent.Builder bell = BellEvent.newBuilder();
    if (seconds != null) {
      bell.setSeconds(seconds);
    }
    if (status != null) {
      bell.setExitStatus(status);
    }
    assertThat(BellWords.ending(bell.build())).isEqualTo(words);
  }

  @Test
  void descriptionGivesTheEndingAfterTheKind() {
    BellEvent bell =
        BellEvent.newBuilder()
            .setCommand("make")
            .setKind("failed")
            .setVolume(50)
            .setSeconds(192)
            .setExitStatus(2)
            .build();
    assertThat(BellWords.describe(bell, BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build()))
        .isEqualTo("make rang [failed] exit status 2 after 3m12s at 50%: silent");
  }
}
