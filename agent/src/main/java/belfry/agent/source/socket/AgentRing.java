package belfry.agent.source.socket;

import belfry.common.bell.BellSink;
import belfry.common.service.AgentStreams;
import belfry.common.service.PeerProcess;
import belfry.common.service.Replies;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.RingGrpc;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.function.IntFunction;

/** The Ring service as an agent offers it. Calls arrive on the network thread. */
public final class AgentRing {
  private AgentRing() {}

  /** {@code sinks} gives what takes the bells of each process that connects. */
  public static ServerServiceDefinition serving(
      IntFunction<BellSink> sinks, AgentStreams<BellSink> streams) {
    return ServerServiceDefinition.builder(RingGrpc.SERVICE_NAME)
        .addMethod(
            RingGrpc.getRingOnceMethod().toBuilder(
                    new LenientBells(), RingGrpc.getRingOnceMethod().getResponseMarshaller())
                .build(),
            (call, headers) ->
                ServerCalls.<BellEvent, BellOutcome>asyncUnaryCall(
                        (bell, replies) -> {
                          StreamObserver<BellOutcome> reply = Replies.tolerant(replies);
                          sinks
                              .apply(PeerProcess.of(call))
                              .ring(bell, outcome -> Replies.answer(reply, outcome));
                        })
                    .startCall(call, headers))
        .addMethod(
            RingGrpc.getStreamMethod(),
            (call, headers) ->
                ServerCalls.<AgentMessage, DaemonMessage>asyncBidiStreamingCall(
                        replies ->
                            streams.open(replies, hello -> sinks.apply(PeerProcess.of(call))))
                    .startCall(call, headers))
        .build();
  }
}
