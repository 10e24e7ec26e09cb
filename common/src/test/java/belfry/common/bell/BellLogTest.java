package belfry.common.bell;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import org.junit.jupiter.api.Test;

class BellLogTest {
  private final BellLog log = new BellLog(Clock.SYSTEM);

  @Test
  void historyKeepsOnlyTheLatest() {
    ring(1500);
    assertThat(log.history()).hasSize(1000).allMatch(entry -> entry.getAgent().equals("kiosk"));
    assertThat(log.history().get(0).getBell().getSequence()).isEqualTo(501);
  }

  @Test
  void countsKeepEveryBell() {
    ring(1500);
    assertThat(log.counts().get(0).getCount()).isEqualTo(1500);
  }

  private void ring(int bells) {
    for (int i = 1; i <= bells; i++) {
      BellEvent bell = BellEvent.newBuilder().setSequence(i).build();
      log.record("kiosk", bell, BellSink.outcome(bell, Fate.FATE_PLAYED));
    }
  }
}
