package belfry.soundd.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.net.Transport;
import belfry.common.service.ConnectionLimit;
import io.grpc.netty.shaded.io.netty.bootstrap.ServerBootstrap;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelFuture;
import io.grpc.netty.shaded.io.netty.channel.ChannelFutureListener;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInitializer;
import io.grpc.netty.shaded.io.netty.channel.SimpleChannelInboundHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.handler.codec.http.FullHttpResponse;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpObject;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpRequest;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpServerCodec;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;
import java.net.InetSocketAddress;

/**
 * A small HTTP server on the network thread, where a slow client holds nothing but its own socket.
 */
public final class HttpServer implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 10;

  /** Makes the answer to a request. It must not block. */
  public interface Pages {
    FullHttpResponse answer(HttpRequest request) throws IOException;
  }

  private final Channel listener;

  public HttpServer(InetSocketAddress address, Pages pages) throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(Transport.loop())
            .channel(EpollServerSocketChannel.class)
            .handler(new ConnectionLimit())
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel client) {
                    Runnable cancelTimeout =
                        Transport.after(SECONDS.toMillis(TIMEOUT_SECONDS), () -> hangUp(client));
                    var unused = client.closeFuture().addListener(closed -> cancelTimeout.run());
                    client.pipeline().addLast(new HttpServerCodec(), new Answering(pages));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(bound.cause());
    }
    listener = bound.channel();
  }

  @Override
  public void close() {
    hangUp(listener);
  }

  private static void hangUp(Channel channel) {
    var unused = channel.close();
  }

  private static final class Answering extends SimpleChannelInboundHandler<HttpObject> {
    private final Pages pages;

    Answering(Pages pages) {
      this.pages = pages;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext client, HttpObject part) throws IOException {
      if (part instanceof HttpRequest request) {
        FullHttpResponse response = pages.answer(request);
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
