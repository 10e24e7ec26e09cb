package belfry.soundd.service;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.net.Transport;
import belfry.soundd.ring.Caller;
import belfry.soundd.ring.FloodControl;
import belfry.soundd.ring.Ledger;
import belfry.soundd.ring.Ringer;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Hello;
import belfry.v1.PairReply;
import belfry.v1.PairRequest;
import belfry.v1.RingGrpc;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Takes bells from agents. Calls arrive on the network thread. */
public final class RingService extends RingGrpc.RingImplBase {
  private static final int MAX_WAITING_PAIRINGS = 256;

  final Ringer ringer;
  final Ledger ledger;
  final AgentStreams streams;
  final BooleanSupplier canPlay;
  private final Roster roster;

  /** However many streams a key opens, it is one agent. */
  private final Map<String, FloodControl> floodByKey = new HashMap<>();

  /** Single bells with no key cannot be told apart, so they count as one agent. */
  private final FloodControl singleBells = new FloodControl(System.nanoTime());

  private final Executor pairing =
      new ThreadPoolExecutor(
          0, 1, 5, SECONDS, new ArrayBlockingQueue<>(MAX_WAITING_PAIRINGS), Threads.named("pair"));

  public RingService(
      Ringer ringer, Ledger ledger, AgentStreams streams, Roster roster, BooleanSupplier canPlay) {
    this.ringer = ringer;
    this.ledger = ledger;
    this.streams = streams;
    this.roster = roster;
    this.canPlay = canPlay;
  }

  @Override
  public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
    AgentStream stream =
        new AgentStream(this, Replies.tolerant(replies), Doorkeeper.FINGERPRINT.get());
    if (!streams.add(stream)) {
      stream.end(
          Status.RESOURCE_EXHAUSTED.withDescription(
              "the daemon has its limit of " + AgentStreams.MAX_STREAMS + " agents"));
    }
    return stream;
  }

  @Override
  public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> replies) {
    StreamObserver<BellOutcome> reply = Replies.tolerant(replies);
    Caller caller = caller(Doorkeeper.FINGERPRINT.get(), Hello.getDefaultInstance(), singleBells);
    if (caller == null) {
      reply.onError(Doorkeeper.NOT_PAIRED.asRuntimeException());
    } else {
      ringer.ring(caller, bell, outcome -> Replies.answer(reply, outcome));
    }
  }

  @Override
  public void pair(PairRequest request, StreamObserver<PairReply> reply) {
    String fingerprint = Doorkeeper.FINGERPRINT.get();
    Replies.answerOn(
        pairing,
        reply,
        () -> {
          if (fingerprint == null) {
            throw new Failure("this address has no TLS, and needs no pairing");
          }
          return PairReply.newBuilder().setName(roster.admit(fingerprint, request)).build();
        });
  }

  /** Null if the key has been revoked. A caller with no key gets {@code keylessFlood}. */
  @Nullable Caller caller(@Nullable String fingerprint, Hello hello, FloodControl keylessFlood) {
    if (fingerprint == null) {
      return new Caller(
          Caller.Standing.UNPAIRED, hello.getHost(), hello.getDisplay(), keylessFlood);
    }
    String name = roster.namesByKey().get(fingerprint);
    return name == null
        ? null
        : new Caller(
            Caller.Standing.PAIRED,
            name,
            hello.getDisplay(),
            floodByKey.computeIfAbsent(fingerprint, key -> new FloodControl(System.nanoTime())));
  }

  /** Ends the streams of keys that are no longer paired, and returns once it has. */
  public void evictRevoked() {
    // On the network thread, where no stream can be between the doorkeeper and the list.
    CompletableFuture.runAsync(
            () -> {
              Map<String, String> paired = roster.namesByKey();
              floodByKey.keySet().retainAll(paired.keySet());
              for (AgentStream stream : streams.all()) {
                if (stream.fingerprint != null && !paired.containsKey(stream.fingerprint)) {
                  stream.end(Doorkeeper.NOT_PAIRED);
                }
              }
            },
            Transport.loop())
        .join();
  }
}
