package belfry.common.rpc.transport;

import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionAdapter;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Settings;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2Stream;

/**
 * Stops a client's messages at their source, by HTTP/2's flow control. Merely not reading would let
 * a whole window of them come first, which is hundreds of bells. So the window is set to nothing,
 * and later back, by SETTINGS frames (RFC 9113, 6.9.2). Its state belongs to the network thread.
 */
public final class SendWindow extends Http2ConnectionAdapter {
  static final int BYTES = 65_535;

  private final Channel channel;
  private final Http2ConnectionHandler http2;
  private boolean closed;

  SendWindow(Channel channel, Http2ConnectionHandler http2) {
    this.channel = channel;
    this.http2 = http2;
    http2.connection().addListener(this);
  }

  /**
   * From any thread. The setting covers the connection, so one that other calls share stays open.
   */
  public void setClosed(boolean wanted) {
    channel.eventLoop().execute(() -> set(wanted && http2.connection().numActiveStreams() == 1));
  }

  @Override
  public void onStreamActive(Http2Stream another) {
    if (closed) {
      setClosed(false);
    }
  }

  private void set(boolean wanted) {
    if (wanted != closed && channel.isActive()) {
      closed = wanted;
      var unused =
          http2
              .encoder()
              .writeSettings(
                  channel.pipeline().context(http2),
                  new Http2Settings().initialWindowSize(wanted ? 0 : BYTES),
                  channel.newPromise());
      // Not at once, so that it shares a write with the outcomes that go with it.
      channel.eventLoop().execute(channel::flush);
    }
  }
}
