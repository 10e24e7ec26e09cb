package belfry.agent.source.socket;

import belfry.common.bell.BellSink;
import belfry.common.service.AgentStreams;
import belfry.common.service.Replies;
import belfry.v1.BellOutcome;
import belfry.v1.RingGrpc;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;

/** The Ring service as an agent offers it. Calls arrive on the network thread. */
public final class AgentRing {
  private AgentRing() {}

  public static ServerServiceDefinition serving(BellSink sink, AgentStreams<BellSink> streams) {
    return ServerServiceDefinition.builder(RingGrpc.SERVICE_NAME)
        .addMethod(
            RingGrpc.getRingOnceMethod().toBuilder(
                    new LenientBells(), RingGrpc.getRingOnceMethod().getResponseMarshaller())
                .build(),
            ServerCalls.asyncUnaryCall(
                (bell, replies) -> {
                  StreamObserver<BellOutcome> reply = Replies.tolerant(replies);
                  sink.ring(bell, outcome -> Replies.answer(reply, outcome));
                }))
        .addMethod(
            RingGrpc.getStreamMethod(),
            ServerCalls.asyncBidiStreamingCall(replies -> streams.open(replies, hello -> sink)))
        .build();
  }
}
