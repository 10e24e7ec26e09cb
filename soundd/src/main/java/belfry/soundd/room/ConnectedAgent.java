package belfry.soundd.room;

import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.soundd.admit.AgentState;
import belfry.soundd.admit.BellPlayer;
import belfry.soundd.admit.Caller;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the bells of one stream, or of one RingOnce call, to the player and into the history. */
final class ConnectedAgent implements BellSink {
  final Caller caller;
  final AgentState state;

  /** The fingerprint of the agent's key, or null if it did not come under TLS. */
  final @Nullable String fingerprint;

  private final BellPlayer player;
  private final BellLog log;
  private final Clock clock;

  ConnectedAgent(
      Caller caller,
      AgentState state,
      @Nullable String fingerprint,
      BellPlayer player,
      BellLog log,
      Clock clock) {
    this.caller = caller;
    this.state = state;
    this.fingerprint = fingerprint;
    this.player = player;
    this.log = log;
    this.clock = clock;
  }

  @Override
  public void ring(BellEvent sent, Consumer<BellOutcome> reply) {
    BellEvent bell = caller.stamp(sent);
    if (bell.getRehearsal()) {
      player.ring(caller, bell, reply);
    } else {
      state.countBells(clock.epochMillis(), 1);
      player.ring(caller, bell, log.recording(caller.name(), bell, reply));
    }
  }

  /** Counts bells that never reached the player. Those of a hold show how busy the agent is. */
  void countDropped(Fate fate, long bells) {
    log.count(fate, bells);
    if (fate == Fate.FATE_BUSY) {
      state.countBells(clock.epochMillis(), bells);
      player.countDropped(caller, bells);
    }
  }
}
