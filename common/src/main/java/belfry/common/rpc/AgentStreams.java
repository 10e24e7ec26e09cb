package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The open streams, and the heartbeat that tells their agents that the link is alive. The network
 * thread owns them; only {@link #count} and {@link #announce} are for other threads too.
 *
 * @param <S> what takes one agent's bells
 */
public final class AgentStreams<S extends BellSink> {
  private static final int BEAT_MILLIS = 1000;

  /** Beats go out a few at a time, so that a bell never waits behind thousands of them. */
  private static final int BEATS_AT_ONCE = 8;

  /** Counts an agent's bells that never reached its sink. */
  public interface DropCounter<S> {
    void count(S sink, Fate fate, long bells);
  }

  /** The page that a daemon may serve, which shows its agents' jobs. */
  public interface PageSide<S> {
    boolean isServed();

    /** Takes a message that is only for the page's sake. */
    void take(S sink, AgentMessage message);
  }

  final Owner network;
  final Clock clock;
  final BooleanSupplier canPlay;
  final Consumer<S> onEnd;
  final DropCounter<S> drops;
  final HoldTimes holdTimes;
  final Surge surge;

  /** When each stream is next due a beat, soonest first. */
  private final Map<AgentStream<S>, Long> due = new LinkedHashMap<>();

  @Nullable PageSide<S> page;

  private boolean beating;

  /** The size of {@link #due}. It is volatile because status requests read it from a pool. */
  private volatile int count;

  /** {@code onEnd} is given the sink of each stream that ends after its hello. */
  public AgentStreams(
      Owner network,
      Clock clock,
      BooleanSupplier canPlay,
      Consumer<S> onEnd,
      DropCounter<S> drops) {
    this.network = network;
    this.clock = clock;
    this.canPlay = canPlay;
    this.onEnd = onEnd;
    this.drops = drops;
    holdTimes = new HoldTimes(clock);
    surge = new Surge(clock);
  }

  /** To be called before any stream opens. */
  public void setPage(PageSide<S> page) {
    this.page = page;
  }

  /** Answers a call of Ring's Stream method. */
  public AgentStream<S> open(
      StreamObserver<DaemonMessage> replies, AgentStream.Greeter<S> greeter) {
    network.check();
    AgentStream<S> stream = new AgentStream<>(this, Replies.tolerant(replies), greeter);
    if (due.size() >= Transport.MAX_STREAMS) {
      stream.end(
          Status.RESOURCE_EXHAUSTED.withDescription(
              "the daemon has its limit of " + Transport.MAX_STREAMS + " agents"));
      return stream;
    }
    due.put(stream, nextBeat());
    count = due.size();
    if (!beating) {
      scheduleBeat();
    }
    return stream;
  }

  public List<AgentStream<S>> all() {
    network.check();
    return List.copyOf(due.keySet());
  }

  /** From any thread. */
  public int count() {
    return count;
  }

  /** From any thread: tells every agent whether the daemon can play, without waiting for a beat. */
  public void announce() {
    // With nobody to tell, the network thread is not woken, or started.
    if (count > 0) {
      network.execute(() -> all().forEach(AgentStream::beat));
    }
  }

  void remove(AgentStream<S> stream) {
    due.remove(stream);
    count = due.size();
  }

  /** The time between beats grows with a crowd, so that there are at most 500 beats a second. */
  public int beatMillis() {
    return Math.max(BEAT_MILLIS, 2 * count);
  }

  private long nextBeat() {
    return clock.nanos() + MILLISECONDS.toNanos(beatMillis());
  }

  private void scheduleBeat() {
    beating = !due.isEmpty();
    if (beating) {
      long soonest = due.values().iterator().next();
      network.after(Math.max(1, NANOSECONDS.toMillis(soonest - clock.nanos())), this::beat);
    }
  }

  /** Streams that are not yet due get their beat early, so that a few agents share one wake-up. */
  private void beat() {
    List<AgentStream<S>> batch = due.keySet().stream().limit(BEATS_AT_ONCE).toList();
    for (AgentStream<S> stream : batch) {
      due.remove(stream);
      due.put(stream, nextBeat());
    }
    scheduleBeat();
    batch.forEach(AgentStream::beat);
  }
}
