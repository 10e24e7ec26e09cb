package belfry.agent.source.socket;

import belfry.common.bell.BellSink;
import belfry.common.rpc.AgentStreams;
import belfry.common.rpc.NewsCopies;
import belfry.common.rpc.Replies;
import belfry.common.rpc.transport.Peer;
import belfry.common.rpc.transport.Transport;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.HookReport;
import belfry.v1.RingGrpc;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;

/** The Ring service as an agent offers it. Calls arrive on the network thread. */
public final class AgentRing {
  private AgentRing() {}

  public static ServerServiceDefinition serving(
      SocketSource source, AgentStreams<BellSink> streams) {
    NewsCopies copies = new NewsCopies(Transport.NETWORK);
    return ServerServiceDefinition.builder(RingGrpc.SERVICE_NAME)
        .addMethod(
            lenient(RingGrpc.getRingOnceMethod(), BellEvent.parser()),
            ServerCalls.asyncUnaryCall(
                (bell, replies) ->
                    source
                        .from(peer())
                        .ring(
                            bell,
                            Replies.toRingOnce(
                                bell, Replies.tolerant(replies), Transport.NETWORK))))
        .addMethod(
            lenient(RingGrpc.getReportMethod(), HookReport.parser()),
            ServerCalls.asyncUnaryCall(
                (report, replies) ->
                    source.report(
                        report,
                        peer(),
                        Replies.toReport(Replies.tolerant(replies), Transport.NETWORK))))
        .addMethod(
            RingGrpc.getStreamMethod(),
            ServerCalls.asyncBidiStreamingCall(
                replies ->
                    streams.open(replies, hello -> takingNewsOnce(source.from(peer()), copies))))
        .build();
  }

  private static int peer() {
    return Peer.current().process();
  }

  private static <M extends MessageLite> MethodDescriptor<M, BellOutcome> lenient(
      MethodDescriptor<M, BellOutcome> method, Parser<M> parser) {
    return method.toBuilder(new LenientText<>(parser), method.getResponseMarshaller()).build();
  }

  /** Another agent sends its news again while this one is still trying to sound it. */
  private static BellSink takingNewsOnce(BellSink seat, NewsCopies copies) {
    return (bell, reply) -> {
      if (NewsCopies.isCopy(bell)) {
        // The seat records the bell itself.
        copies.ring(bell, seat, outcome -> {}, reply);
      } else {
        seat.ring(bell, reply);
      }
    };
  }
}
