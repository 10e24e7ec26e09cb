package belfry.soundd.web.server;

import belfry.common.Clock;
import belfry.common.rpc.transport.Transport;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.SimpleChannelInboundHandler;
import io.grpc.netty.shaded.io.netty.channel.WriteBufferWaterMark;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketServerProtocolConfig;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;

/** The server's end of one WebSocket. It belongs to the network thread. */
public final class WebSocket {
  private static final int MAX_MESSAGE_BYTES = 8192;
  private static final int MAX_UNREAD_BYTES = 1 << 20;

  /** Hears what the client does. If it throws, the connection ends and nothing is logged. */
  public interface Listener {
    void received(String text);

    void closed();
  }

  private final Channel channel;

  WebSocket(Channel channel) {
    this.channel = channel;
  }

  /**
   * Lifts the limits that suit a stranger: the time limit, and the small buffer for unread output.
   */
  public void keepOpen() {
    HttpServer.cancelTimeLimit(channel);
    channel
        .config()
        .setWriteBufferWaterMark(new WriteBufferWaterMark(MAX_UNREAD_BYTES, MAX_UNREAD_BYTES));
  }

  public void send(String text) {
    write(new TextWebSocketFrame(text));
  }

  public void send(byte[] bytes) {
    write(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(bytes)));
  }

  /** Tells the client why, and ends the connection. */
  public void close(int code) {
    var unused = channel.writeAndFlush(new CloseWebSocketFrame(code, ""));
    hangUp();
  }

  public void hangUp() {
    HttpServer.hangUp(channel);
  }

  /** Adds the handlers that answer the request to upgrade, and then read the client's frames. */
  static void upgrade(ChannelHandlerContext after, Listener listener, Clock clock) {
    WebSocketServerProtocolConfig anyPath =
        WebSocketServerProtocolConfig.newBuilder()
            .websocketPath("/")
            .checkStartsWith(true)
            .maxFramePayloadLength(MAX_MESSAGE_BYTES)
            .build();
    // Each goes in right after the same handler, so the last one here is the first to read.
    after
        .pipeline()
        .addAfter(after.name(), null, new Reading(listener))
        .addAfter(after.name(), null, new WebSocketFrameAggregator(MAX_MESSAGE_BYTES))
        .addAfter(after.name(), null, new WebSocketServerProtocolHandler(anyPath))
        .addAfter(after.name(), null, new FrameLimit(clock));
  }

  /** A client that has left too much unread is dropped, so that it cannot fill our memory. */
  private void write(WebSocketFrame frame) {
    Transport.NETWORK.check();
    boolean keepingUp = channel.isWritable();
    var unused = channel.writeAndFlush(frame);
    if (!keepingUp) {
      hangUp();
    }
  }

  private static final class Reading extends SimpleChannelInboundHandler<TextWebSocketFrame> {
    private final Listener listener;

    Reading(Listener listener) {
      this.listener = listener;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext client, TextWebSocketFrame frame) {
      if (client.channel().isActive()) {
        listener.received(frame.text());
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext client) {
      listener.closed();
      client.fireChannelInactive();
    }
  }
}
