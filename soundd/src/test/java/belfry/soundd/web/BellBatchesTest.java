package belfry.soundd.web;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.BellEvent;
import belfry.v1.HistoryEntry;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BellBatchesTest {
  private final BellBatches batches = new BellBatches();

  @Test
  void failureOutlastsAFlood() {
    HistoryEntry failure =
        HistoryEntry.newBuilder().setBell(BellEvent.newBuilder().setKind("failed")).build();
    batches.add(failure);
    IntStream.rangeClosed(1, 1000)
        .forEach(time -> batches.add(HistoryEntry.newBuilder().setUnixMillis(time).build()));
    BellBatches.Taken taken = batches.take().orElseThrow();
    assertThat(taken.entries()).startsWith(failure).hasSize(BellBatches.AT_ONCE + 1);
    assertThat(taken.skipped()).isEqualTo(1000 - BellBatches.AT_ONCE);
  }

  @Test
  void onlyABellAfterAPauseAsksToBeTaken() {
    HistoryEntry bell = HistoryEntry.getDefaultInstance();
    assertThat(batches.add(bell)).isTrue();
    batches.take();
    assertThat(batches.add(bell)).isFalse();
    batches.take();
    assertThat(batches.take()).isEmpty();
    assertThat(batches.add(bell)).isTrue();
  }
}
