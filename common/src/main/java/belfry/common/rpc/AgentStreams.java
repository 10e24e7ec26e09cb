package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.bell.BellSink;
import belfry.common.rpc.transport.Transport;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The open streams, and the heartbeat by which their agents know that the link lives.
 *
 * @param <S> what takes one agent's bells
 */
public final class AgentStreams<S extends BellSink> {
  public static final int MAX_STREAMS = 10_000;
  private static final int BEAT_MILLIS = 1000;

  /** Beats go out a few at a time, so that a bell never waits behind thousands of them. */
  private static final int BEATS_AT_ONCE = 8;

  /** Counts an agent's bells that never reached its sink. */
  public interface DropCounter<S> {
    void count(S sink, Fate fate, long bells);
  }

  /** When each stream is next due a beat, soonest first. */
  @GuardedBy("this")
  private final Map<AgentStream<S>, Long> due = new LinkedHashMap<>();

  @GuardedBy("this")
  private boolean beating;

  final Clock clock;
  final BooleanSupplier canPlay;

  final Consumer<S> onEnd;
  final DropCounter<S> drops;
  final HoldTimes holdTimes;

  /** {@code onEnd} is given the sink of each stream that ends after its hello. */
  public AgentStreams(
      Clock clock, BooleanSupplier canPlay, Consumer<S> onEnd, DropCounter<S> drops) {
    this.drops = drops;
    holdTimes = new HoldTimes(clock);
    this.onEnd = onEnd;
    this.clock = clock;
    this.canPlay = canPlay;
  }

  /** Answers a call of Ring's Stream. */
  public AgentStream<S> open(
      StreamObserver<DaemonMessage> replies, AgentStream.Greeter<S> greeter) {
    AgentStream<S> stream = new AgentStream<>(this, Replies.tolerant(replies), greeter);
    if (!add(stream)) {
      stream.end(
          Status.RESOURCE_EXHAUSTED.withDescription(
              "the daemon has its limit of " + MAX_STREAMS + " agents"));
    }
    return stream;
  }

  private synchronized boolean add(AgentStream<S> stream) {
    if (due.size() >= MAX_STREAMS) {
      return false;
    }
    due.put(stream, nextBeat());
    if (!beating) {
      scheduleBeat();
    }
    return true;
  }

  synchronized void remove(AgentStream<S> stream) {
    due.remove(stream);
  }

  public synchronized List<AgentStream<S>> all() {
    return List.copyOf(due.keySet());
  }

  public synchronized int count() {
    return due.size();
  }

  /** Sends every agent the daemon's state now. */
  public void announce() {
    all().forEach(AgentStream::announce);
  }

  /** Stretches with a crowd, so that beats never come to more than 500 a second. */
  synchronized int beatMillis() {
    return Math.max(BEAT_MILLIS, 2 * due.size());
  }

  private long nextBeat() {
    return clock.nanos() + MILLISECONDS.toNanos(beatMillis());
  }

  private synchronized void scheduleBeat() {
    beating = !due.isEmpty();
    if (beating) {
      Transport.after(
          Math.max(1, NANOSECONDS.toMillis(due.values().iterator().next() - clock.nanos())),
          this::beat);
    }
  }

  /** Those not yet due go early, so that a few agents share one wake-up. */
  private void beat() {
    List<AgentStream<S>> batch = new ArrayList<>();
    synchronized (this) {
      for (Iterator<AgentStream<S>> next = due.keySet().iterator();
          next.hasNext() && batch.size() < BEATS_AT_ONCE; ) {
        batch.add(next.next());
      }
      for (AgentStream<S> stream : batch) {
        due.remove(stream);
        due.put(stream, nextBeat());
      }
      scheduleBeat();
    }
    batch.forEach(AgentStream::beat);
  }
}
