package belfry.common.rpc.transport;

import io.grpc.Attributes;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.netty.shaded.io.grpc.netty.GrpcHttp2ConnectionHandler;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiationEvent;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiator;
import io.grpc.netty.shaded.io.grpc.netty.InternalProtocolNegotiators;
import io.grpc.netty.shaded.io.grpc.netty.ProtocolNegotiationEvent;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandler;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.util.AsciiString;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Gives each call its {@link Peer}. A peer's pid can be read only from the socket, and gRPC shows
 * the socket only to its protocol negotiator. So this wraps the real negotiator.
 */
final class PeerNegotiator
    implements InternalProtocolNegotiator.ProtocolNegotiator, ServerInterceptor {
  private static final Attributes.Key<Peer> PEER = Attributes.Key.create("peer");

  private final InternalProtocolNegotiator.ProtocolNegotiator real;

  /** A null {@code tls} means plain text. */
  PeerNegotiator(@Nullable Tls tls) {
    real =
        tls == null
            ? InternalProtocolNegotiators.serverPlaintext()
            : InternalProtocolNegotiators.serverTls(tls.context);
  }

  @Override
  public AsciiString scheme() {
    return real.scheme();
  }

  /** gRPC gives each call the attributes of the event that begins its connection's negotiation. */
  @Override
  public ChannelHandler newHandler(GrpcHttp2ConnectionHandler grpc) {
    ChannelHandler next = real.newHandler(grpc);
    return new ChannelInboundHandlerAdapter() {
      @Override
      public void userEventTriggered(ChannelHandlerContext context, Object event)
          throws IOException {
        if (event instanceof ProtocolNegotiationEvent begun) {
          Attributes attributes =
              InternalProtocolNegotiationEvent.getAttributes(begun).toBuilder()
                  .set(PEER, peerOf(context.channel()))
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

  private static Peer peerOf(Channel connection) throws IOException {
    if (connection instanceof EpollDomainSocketChannel unix) {
      return new Peer(unix.peerCredentials().pid(), Peer.LOCAL);
    }
    return connection.remoteAddress() instanceof InetSocketAddress remote
        ? new Peer(0, remote.getAddress().getHostAddress())
        : new Peer(0, Peer.LOCAL);
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    return Contexts.interceptCall(
        Context.current().withValue(Peer.CURRENT, call.getAttributes().get(PEER)),
        call,
        headers,
        next);
  }

  @Override
  public void close() {
    real.close();
  }
}
