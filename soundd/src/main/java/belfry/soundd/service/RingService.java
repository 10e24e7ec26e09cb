package belfry.soundd.service;

import belfry.soundd.ring.Caller;
import belfry.soundd.ring.FloodControl;
import belfry.soundd.ring.Ledger;
import belfry.soundd.ring.Ringer;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.function.BooleanSupplier;

/** Takes bells from agents. */
public final class RingService extends RingGrpc.RingImplBase {
  final Ringer ringer;
  final Ledger ledger;
  final AgentStreams streams;
  final BooleanSupplier canPlay;

  /** Single bells have no stream to tell their senders apart, so they count as one agent. */
  private final FloodControl singleBells = new FloodControl(System.nanoTime());

  public RingService(Ringer ringer, Ledger ledger, AgentStreams streams, BooleanSupplier canPlay) {
    this.ringer = ringer;
    this.ledger = ledger;
    this.streams = streams;
    this.canPlay = canPlay;
  }

  @Override
  public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
    AgentStream stream = new AgentStream(this, tolerant(replies));
    if (!streams.add(stream)) {
      stream.end(
          Status.RESOURCE_EXHAUSTED.withDescription(
              "the daemon has its limit of " + AgentStreams.MAX_STREAMS + " agents"));
    }
    return stream;
  }

  @Override
  public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> replies) {
    StreamObserver<BellOutcome> reply = tolerant(replies);
    ringer.ring(
        new Caller(Caller.Standing.UNPAIRED, "", "", singleBells),
        bell,
        outcome -> answer(reply, outcome));
  }

  Caller caller(Hello hello) {
    return new Caller(
        Caller.Standing.UNPAIRED,
        hello.getHost(),
        hello.getDisplay(),
        new FloodControl(System.nanoTime()));
  }

  static <T> void answer(StreamObserver<T> reply, T value) {
    reply.onNext(value);
    reply.onCompleted();
  }

  /** With no cancel handler, a reply to a caller that has left would throw. */
  private static <T> ServerCallStreamObserver<T> tolerant(StreamObserver<T> replies) {
    ServerCallStreamObserver<T> call = (ServerCallStreamObserver<T>) replies;
    call.setOnCancelHandler(() -> {});
    return call;
  }
}
