package belfry.agent.source.socket;

import belfry.common.bell.BellSink;
import belfry.common.rpc.AgentStreams;
import belfry.common.rpc.Replies;
import belfry.common.rpc.transport.Peer;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.HookReport;
import belfry.v1.RingGrpc;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.function.Consumer;

/** The Ring service as an agent offers it. Calls arrive on the network thread. */
public final class AgentRing {
  private AgentRing() {}

  public static ServerServiceDefinition serving(
      SocketSource source, AgentStreams<BellSink> streams) {
    return ServerServiceDefinition.builder(RingGrpc.SERVICE_NAME)
        .addMethod(
            lenient(RingGrpc.getRingOnceMethod(), BellEvent.parser()),
            ServerCalls.asyncUnaryCall(
                (bell, replies) -> source.from(peer()).ring(bell, answering(replies))))
        .addMethod(
            lenient(RingGrpc.getReportMethod(), HookReport.parser()),
            ServerCalls.asyncUnaryCall(
                (report, replies) -> source.report(report, peer(), answering(replies))))
        .addMethod(
            RingGrpc.getStreamMethod(),
            ServerCalls.asyncBidiStreamingCall(
                replies -> streams.open(replies, hello -> source.from(peer()))))
        .build();
  }

  private static int peer() {
    return Peer.current().process();
  }

  private static <M extends MessageLite> MethodDescriptor<M, BellOutcome> lenient(
      MethodDescriptor<M, BellOutcome> method, Parser<M> parser) {
    return method.toBuilder(new LenientText<>(parser), method.getResponseMarshaller()).build();
  }

  private static Consumer<BellOutcome> answering(StreamObserver<BellOutcome> replies) {
    StreamObserver<BellOutcome> reply = Replies.tolerant(replies);
    return outcome -> Replies.answer(reply, outcome);
  }
}
