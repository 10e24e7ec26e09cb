package belfry.agent.source.socket;

import belfry.common.bell.BellSink;
import belfry.common.rpc.AgentStreams;
import belfry.common.rpc.Replies;
import belfry.common.rpc.transport.Peer;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.RingGrpc;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.function.IntFunction;

/** The Ring service as an agent offers it. Calls arrive on the network thread. */
public final class AgentRing {
  private AgentRing() {}

  /**
   * {@code sinks} and {@code answers} give what takes the messages of each process that connects.
   */
  public static ServerServiceDefinition serving(
      IntFunction<BellSink> sinks, IntFunction<BellSink> answers, AgentStreams<BellSink> streams) {
    return ServerServiceDefinition.builder(RingGrpc.SERVICE_NAME)
        .addMethod(unary(RingGrpc.getRingOnceMethod(), sinks))
        .addMethod(unary(RingGrpc.getAnswerMethod(), answers))
        .addMethod(
            RingGrpc.getStreamMethod(),
            ServerCalls.asyncBidiStreamingCall(
                replies -> streams.open(replies, hello -> sinks.apply(Peer.current().process()))))
        .build();
  }

  private static ServerMethodDefinition<BellEvent, BellOutcome> unary(
      MethodDescriptor<BellEvent, BellOutcome> method, IntFunction<BellSink> sinks) {
    return ServerMethodDefinition.create(
        method.toBuilder(new LenientBells(), method.getResponseMarshaller()).build(),
        ServerCalls.asyncUnaryCall(
            (bell, replies) -> {
              StreamObserver<BellOutcome> reply = Replies.tolerant(replies);
              sinks
                  .apply(Peer.current().process())
                  .ring(bell, outcome -> Replies.answer(reply, outcome));
            }));
  }
}
