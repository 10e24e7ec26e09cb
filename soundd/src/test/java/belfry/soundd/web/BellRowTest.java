package belfry.soundd.web;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.HistoryEntry;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BellRowTest {
  @ParameterizedTest
  @CsvSource({
    "failed, false, true",
    "attention, false, true",
    "done, false, false",
    "failed, true, false"
  })
  void onlyUnseenTroubleIsAnAlert(String kind, boolean seen, boolean alert) {
    HistoryEntry entry =
        HistoryEntry.newBuilder()
            .setBell(BellEvent.newBuilder().setKind(kind))
            .setOutcome(BellOutcome.newBuilder().setSeenAlready(seen))
            .build();
    assertThat(BellRow.isAlert(entry)).isEqualTo(alert);
  }
}
