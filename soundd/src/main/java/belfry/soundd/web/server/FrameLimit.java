package belfry.soundd.web.server;

import belfry.common.Clock;
import belfry.common.TokenBucket;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.util.ReferenceCountUtil;

/**
 * Ends a WebSocket that sends too fast, or reads too little. It comes before Netty's own handler,
 * which would queue an answer to every ping of a stranger who never reads them.
 */
final class FrameLimit extends ChannelInboundHandlerAdapter {
  /** A page answers twenty pieces of sound a second, and one more for each bell. */
  static final int FRAMES_A_SECOND = 1000;

  private final Clock clock;
  private final TokenBucket frames;

  FrameLimit(Clock clock) {
    this.clock = clock;
    frames = new TokenBucket(FRAMES_A_SECOND, 1000 / FRAMES_A_SECOND, clock.nanos());
  }

  @Override
  public void channelRead(ChannelHandlerContext client, Object frame) {
    if (frames.take(clock.nanos()) && client.channel().isWritable()) {
      client.fireChannelRead(frame);
    } else {
      ReferenceCountUtil.release(frame);
      HttpServer.hangUp(client.channel());
    }
  }
}
