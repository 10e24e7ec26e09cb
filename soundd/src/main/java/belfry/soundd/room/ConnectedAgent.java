package belfry.soundd.room;

import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.News;
import belfry.common.bell.NewsRetrier;
import belfry.common.rpc.NewsCopies;
import belfry.soundd.admit.AgentState;
import belfry.soundd.admit.BellPlayer;
import belfry.soundd.admit.Caller;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the bells of one stream, or of one RingOnce call, to the player and into the history. The
 * network thread owns it.
 */
final class ConnectedAgent implements BellSink {
  final Caller caller;
  final AgentState state;

  /** The fingerprint of the agent's key, or null if it did not come under TLS. */
  final @Nullable String fingerprint;

  private final BellPlayer player;
  private final NewsCopies copies;
  private final NewsRetrier retrier;
  private final BellLog log;
  private final RoomJobs jobs;
  private final Clock clock;

  /** When it last answered a heartbeat. It is volatile because {@link Room} reads it in a pool. */
  private volatile OptionalLong answeredNanos = OptionalLong.empty();

  ConnectedAgent(
      Caller caller,
      AgentState state,
      @Nullable String fingerprint,
      BellPlayer player,
      NewsCopies copies,
      NewsRetrier retrier,
      BellLog log,
      RoomJobs jobs,
      Clock clock) {
    this.caller = caller;
    this.state = state;
    this.fingerprint = fingerprint;
    this.player = player;
    this.copies = copies;
    this.retrier = retrier;
    this.log = log;
    this.jobs = jobs;
    this.clock = clock;
  }

  @Override
  public void ring(BellEvent sent, Consumer<BellOutcome> reply) {
    BellEvent bell = caller.stamp(sent);
    jobs.rang(this, bell);
    if (bell.getRehearsal()) {
      play(bell, reply);
    } else if (NewsCopies.isCopy(bell)) {
      copies.ring(bell, this::play, outcome -> recordNews(bell, outcome), reply);
    } else if (News.is(bell)) {
      retry(bell.toBuilder().setNewsId(News.newId()).build(), reply);
    } else {
      count(bell);
      play(bell, log.recording(caller.name(), bell, reply));
    }
  }

  private void play(BellEvent bell, Consumer<BellOutcome> reply) {
    player.ring(caller, bell, reply);
  }

  /** For the news of a client that does not try again for itself. */
  private void retry(BellEvent news, Consumer<BellOutcome> reply) {
    retrier.ring(
        news,
        this::play,
        outcome -> {
          recordNews(news, outcome);
          if (outcome.getFate() != Fate.FATE_PENDING) {
            reply.accept(outcome);
          }
        });
  }

  private void recordNews(BellEvent news, BellOutcome outcome) {
    if (outcome.getFate() != Fate.FATE_PENDING) {
      count(news);
    }
    log.record(caller.name(), news, outcome);
  }

  /** A sample that bellctl plays is not counted, or its machine would appear in the room. */
  private void count(BellEvent bell) {
    if (!bell.getSample()) {
      state.countBells(clock.epochMillis(), 1);
    }
  }

  void answered(long nanos) {
    answeredNanos = OptionalLong.of(nanos);
  }

  /** An agent that answers heartbeats also sends its jobs. */
  boolean sharesItsJobs() {
    return answeredNanos.isPresent();
  }

  /** It is 0 for a client that has never answered, and is not expected to. */
  long silentNanos(long now) {
    return now - answeredNanos.orElse(now);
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
