package belfry.agent.speaker;

import belfry.common.bell.BellSink;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.function.Consumer;

/**
 * Stands in where there is no daemon.
 *
 * @param canPlay true if none is wanted, since every bell is meant to be silent
 */
record NoSpeaker(boolean canPlay) implements Speaker {
  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    reply.accept(
        BellSink.outcome(bell, bell.getGain() == 0 ? Fate.FATE_SILENT : Fate.FATE_UNDELIVERED));
  }

  @Override
  public void close() {}
}
