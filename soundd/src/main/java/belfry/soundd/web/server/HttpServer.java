package belfry.soundd.web.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.rpc.transport.ConnectionLimit;
import belfry.common.rpc.transport.Transport;
import io.grpc.netty.shaded.io.netty.bootstrap.ServerBootstrap;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelFuture;
import io.grpc.netty.shaded.io.netty.channel.ChannelFutureListener;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.ChannelInitializer;
import io.grpc.netty.shaded.io.netty.channel.SimpleChannelInboundHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.group.ChannelGroup;
import io.grpc.netty.shaded.io.netty.channel.group.DefaultChannelGroup;
import io.grpc.netty.shaded.io.netty.handler.codec.http.FullHttpResponse;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpObject;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpRequest;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpServerCodec;
import io.grpc.netty.shaded.io.netty.util.AttributeKey;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;

/**
 * A small HTTP server on the network thread, where a slow client holds nothing but its own socket.
 */
public final class HttpServer implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 10;
  private static final AttributeKey<Runnable> CANCEL_TIMEOUT = AttributeKey.valueOf("timeout");

  /** What the server serves. It is called on the network thread, and must not block. */
  public interface Responder {
    Response answer(WebRequest request) throws IOException;

    /** The TLS for a new connection, if it is to have any. */
    default Optional<WebTls> tls() {
      return Optional.empty();
    }

    /** Returns a listener if the request is to become that WebSocket, in place of an answer. */
    default Optional<WebSocket.Listener> open(WebRequest request, WebSocket socket) {
      return Optional.empty();
    }
  }

  private final ChannelGroup channels = new DefaultChannelGroup(Transport.loop(), true);

  public HttpServer(InetSocketAddress address, Responder responder, Clock clock)
      throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(Transport.loop())
            .channel(EpollServerSocketChannel.class)
            .handler(new ConnectionLimit())
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel client) {
                    channels.add(client);
                    setUp(client, responder, clock);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(bound.cause());
    }
    channels.add(bound.channel());
  }

  /**
   * Ends every connection, and returns once the port is free. The network thread must not call it.
   */
  @Override
  public void close() {
    var unused = channels.close().awaitUninterruptibly();
  }

  static void cancelTimeLimit(Channel client) {
    requireNonNull(client.attr(CANCEL_TIMEOUT).get()).run();
  }

  static void hangUp(Channel channel) {
    var unused = channel.close();
  }

  private static void setUp(Channel client, Responder responder, Clock clock) {
    Runnable cancelTimeout =
        Transport.NETWORK.after(SECONDS.toMillis(TIMEOUT_SECONDS), () -> hangUp(client));
    client.attr(CANCEL_TIMEOUT).set(cancelTimeout);
    var unused = client.closeFuture().addListener(closed -> cancelTimeout.run());
    responder.tls().ifPresent(tls -> client.pipeline().addLast(tls.newHandler(client)));
    client
        .pipeline()
        .addLast(new HttpServerCodec(), new Upgrading(responder, clock), new Answering(responder));
  }

  /** Turns the connection into a WebSocket if the responder wants that. */
  private static final class Upgrading extends ChannelInboundHandlerAdapter {
    private final Responder responder;
    private final Clock clock;

    Upgrading(Responder responder, Clock clock) {
      this.responder = responder;
      this.clock = clock;
    }

    @Override
    public void channelRead(ChannelHandlerContext client, Object part) {
      if (part instanceof HttpRequest request) {
        responder
            .open(WebRequest.of(request), new WebSocket(client.channel()))
            .ifPresent(listener -> WebSocket.upgrade(client, listener, clock));
      }
      client.fireChannelRead(part);
    }
  }

  /** Answers one request, and then closes the connection. */
  private static final class Answering extends SimpleChannelInboundHandler<HttpObject> {
    private final Responder responder;

    Answering(Responder responder) {
      this.responder = responder;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext client, HttpObject part) throws IOException {
      if (part instanceof HttpRequest request) {
        FullHttpResponse response = responder.answer(WebRequest.of(request)).encode();
        var unused = client.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
      }
    }

    /** Ends the connection without logging, since any stranger can cause an error. */
    @Override
    public void exceptionCaught(ChannelHandlerContext client, Throwable cause) {
      hangUp(client.channel());
    }
  }
}
