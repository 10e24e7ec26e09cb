package belfry.common.bell;

import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.function.Consumer;

/** Takes bells, and says what became of each. */
public interface BellSink {
  /** Never blocks. {@code reply} gets the outcome, on any thread, and must not block either. */
  void ring(BellEvent bell, Consumer<BellOutcome> reply);

  /** Begins a bell that only lets the user hear what a sound is like. */
  static BellEvent.Builder sample() {
    return BellEvent.newBuilder()
        .setAgentHost(Posix.hostName())
        .setSample(true)
        .setVolume(50)
        .setGain(0.5f);
  }

  static BellOutcome outcome(BellEvent bell, Fate fate) {
    return BellOutcome.newBuilder().setSequence(bell.getSequence()).setFate(fate).build();
  }
}
