package belfry.soundd.web;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.soundd.web.server.HttpServer;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.util.ReferenceCountUtil;

/**
 * Ends a WebSocket that sends too fast. It comes before netty's own handler, which would answer
 * every ping of a stranger who reads nothing. Runs on the network thread.
 */
final class FrameLimit extends ChannelInboundHandlerAdapter {
  /** A page answers twenty pieces of sound a second, and one more for each bell. */
  private static final int MAX_FRAMES_A_SECOND = 1000;

  private final Clock clock;
  private long second;
  private int frames;

  FrameLimit(Clock clock) {
    this.clock = clock;
  }

  @Override
  public void channelRead(ChannelHandlerContext client, Object frame) {
    long now = NANOSECONDS.toSeconds(clock.nanos());
    frames = now == second ? frames + 1 : 1;
    second = now;
    if (frames <= MAX_FRAMES_A_SECOND && client.channel().isWritable()) {
      client.fireChannelRead(frame);
    } else {
      ReferenceCountUtil.release(frame);
      HttpServer.hangUp(client.channel());
    }
  }
}
