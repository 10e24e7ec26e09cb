package belfry.soundd.ring;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import org.junit.jupiter.api.Test;

class LedgerTest {
  @Test
  void historyKeepsTheLatestAndTheCountsKeepAll() {
    Ledger ledger = new Ledger();
    Caller caller = new Caller(Caller.Standing.PAIRED, "kiosk", ":0", new FloodControl(0));
    for (int i = 1; i <= 1500; i++) {
      BellEvent bell =
          caller.stamp(BellEvent.newBuilder().setSequence(i).setAgentHost("someone-else").build());
      ledger.record(caller, bell, Speaker.outcome(bell, Fate.FATE_PLAYED));
    }
    assertThat(ledger.history())
        .hasSize(1000)
        .allMatch(entry -> entry.getBell().getAgentHost().equals("kiosk"));
    assertThat(ledger.history().get(0).getBell().getSequence()).isEqualTo(501);
    assertThat(ledger.counts().get(0).getCount()).isEqualTo(1500);
  }
}
