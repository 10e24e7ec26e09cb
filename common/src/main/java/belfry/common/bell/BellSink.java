package belfry.common.bell;

import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.function.Consumer;

/** Takes bells, and says what became of each. */
public interface BellSink {
  /** Never blocks. {@code reply} gets the outcome, on any thread, and must not block either. */
  void ring(BellEvent bell, Consumer<BellOutcome> reply);

  static BellOutcome outcome(BellEvent bell, Fate fate) {
    return BellOutcome.newBuilder().setSequence(bell.getSequence()).setFate(fate).build();
  }
}
