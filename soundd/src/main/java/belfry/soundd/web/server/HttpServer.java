package belfry.soundd.web.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.rpc.transport.ConnectionLimit;
import belfry.common.rpc.transport.Transport;
import io.grpc.netty.shaded.io.netty.bootstrap.ServerBootstrap;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelFuture;
import io.grpc.netty.shaded.io.netty.channel.ChannelFutureListener;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInitializer;
import io.grpc.netty.shaded.io.netty.channel.ChannelPipeline;
import io.grpc.netty.shaded.io.netty.channel.SimpleChannelInboundHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.group.ChannelGroup;
import io.grpc.netty.shaded.io.netty.channel.group.DefaultChannelGroup;
import io.grpc.netty.shaded.io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.grpc.netty.shaded.io.netty.handler.codec.http.FullHttpResponse;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpObject;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpRequest;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpResponseStatus;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpServerCodec;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpUtil;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpVersion;
import io.grpc.netty.shaded.io.netty.util.AttributeKey;
import java.io.IOException;
import java.net.InetSocketAddress;

/**
 * A small HTTP server on the network thread, where a slow client holds nothing but its own socket.
 */
public final class HttpServer implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 10;
  private static final AttributeKey<Runnable> CANCEL_TIMEOUT = AttributeKey.valueOf("timeout");

  /** Makes the answer to a request. It must not block. */
  public interface Responder {
    FullHttpResponse answer(HttpRequest request) throws IOException;

    /** May add to a new connection's pipeline, which so far has the HTTP codec. */
    default void prepare(ChannelPipeline pipeline) {}
  }

  private final ChannelGroup channels = new DefaultChannelGroup(Transport.loop(), true);

  public HttpServer(InetSocketAddress address, Responder responder) throws IOException {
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
                    Runnable cancelTimeout =
                        Transport.after(SECONDS.toMillis(TIMEOUT_SECONDS), () -> hangUp(client));
                    client.attr(CANCEL_TIMEOUT).set(cancelTimeout);
                    var unused = client.closeFuture().addListener(closed -> cancelTimeout.run());
                    responder.prepare(client.pipeline().addLast(new HttpServerCodec()));
                    client.pipeline().addLast(new Answering(responder));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(bound.cause());
    }
    channels.add(bound.channel());
  }

  /** Spares a connection the time limit. */
  public static void keepOpen(Channel client) {
    requireNonNull(client.attr(CANCEL_TIMEOUT).get()).run();
  }

  public static FullHttpResponse response(HttpResponseStatus status, String type, byte[] body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    response.headers().set("Content-Type", type);
    return response;
  }

  /** Ends every connection, and returns once the port is free. Not for the network thread. */
  @Override
  public void close() {
    var unused = channels.close().awaitUninterruptibly();
  }

  public static void hangUp(Channel channel) {
    var unused = channel.close();
  }

  private static final class Answering extends SimpleChannelInboundHandler<HttpObject> {
    private final Responder responder;

    Answering(Responder responder) {
      this.responder = responder;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext client, HttpObject part) throws IOException {
      if (part instanceof HttpRequest request) {
        FullHttpResponse response = responder.answer(request);
        HttpUtil.setContentLength(response, response.content().readableBytes());
        HttpUtil.setKeepAlive(response, false);
        var unused = client.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
      }
    }

    /** A client that hangs up is no news. */
    @Override
    public void exceptionCaught(ChannelHandlerContext client, Throwable cause) {
      hangUp(client.channel());
    }
  }
}
