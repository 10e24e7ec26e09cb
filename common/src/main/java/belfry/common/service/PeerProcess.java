package belfry.common.service;

import io.grpc.Attributes;
import io.grpc.ServerCall;
import io.grpc.netty.shaded.io.grpc.netty.GrpcHttp2ConnectionHandler;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiationEvent;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiator;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiators;
import io.grpc.netty.shaded.io.grpc.netty.ProtocolNegotiationEvent;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandler;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.util.AsciiString;
import java.io.IOException;
import java.util.Objects;

/** Has the kernel say which process is at the other end of each connection to a Unix socket. */
public final class PeerProcess implements InternalProtocolNegotiator.ProtocolNegotiator {
  private static final Attributes.Key<Integer> PID = Attributes.Key.create("peer process");

  private final InternalProtocolNegotiator.ProtocolNegotiator plain =
      InternalProtocolNegotiators.serverPlaintext();

  PeerProcess() {}

  /** 0 if it is not known, as for a process outside our namespace. */
  public static int of(ServerCall<?, ?> call) {
    return Objects.requireNonNullElse(call.getAttributes().get(PID), 0);
  }

  @Override
  public AsciiString scheme() {
    return plain.scheme();
  }

  /** gRPC gives each call the attributes of the event that begins its connection's negotiation. */
  @Override
  public ChannelHandler newHandler(GrpcHttp2ConnectionHandler grpc) {
    ChannelHandler next = plain.newHandler(grpc);
    return new ChannelInboundHandlerAdapter() {
      @Override
      public void userEventTriggered(ChannelHandlerContext context, Object event)
          throws IOException {
        if (event instanceof ProtocolNegotiationEvent begun
            && context.channel() instanceof EpollDomainSocketChannel connection) {
          Attributes attributes =
              InternalProtocolNegotiationEvent.getAttributes(begun).toBuilder()
                  .set(PID, connection.peerCredentials().pid())
                  .build();
          context.pipeline().replace(this, null, next);
          context.fireUserEventTriggered(
              InternalProtocolNegotiationEvent.withAttributes(begun, attributes));
        } else {
          context.fireUserEventTriggered(event);
        }
      }
    };
  }

  @Override
  public void close() {
    plain.close();
  }
}
