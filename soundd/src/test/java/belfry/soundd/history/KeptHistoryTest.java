package belfry.soundd.history;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeptHistoryTest {
  private static final HistoryLimits LIMITS = new HistoryLimits(3_600_000, 10_000_000, false);

  @TempDir Path directory;

  @Test
  void readerStraightAfterAStartGetsTheEarlierBells() {
    BellLog first = new BellLog(Clock.SYSTEM);
    KeptHistory kept = new KeptHistory(directory, LIMITS, first, Clock.SYSTEM);
    BellOutcome played = BellOutcome.newBuilder().setFate(Fate.FATE_PLAYED).build();
    for (int i = 0; i < 500; i++) {
      first.record("pc", BellEvent.getDefaultInstance(), played);
    }
    kept.close();

    BellLog second = new BellLog(Clock.SYSTEM);
    kept = new KeptHistory(directory, LIMITS, second, Clock.SYSTEM);
    List<HistoryEntry> read = new ArrayList<>();
    second.read(HistoryRequest.getDefaultInstance(), read::add);
    kept.close();

    assertThat(read).hasSize(500);
  }
}
