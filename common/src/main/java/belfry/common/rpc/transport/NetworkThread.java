package belfry.common.rpc.transport;

import static java.util.concurrent.TimeUnit.DAYS;

import belfry.common.Threads;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import java.util.concurrent.Future;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Starts the network thread, which is one Netty event loop. Netty is slow to load, and an agent
 * must hear bells before it has. So this is a class of its own, which the JVM loads at first use.
 */
final class NetworkThread {
  /**
   * gRPC would log a stack trace for each bad peer, so its log is turned off. Java forgets a
   * logger's level unless something refers to the logger.
   */
  private static final Logger GRPC_LOG = Logger.getLogger("io.grpc");

  static final EventLoopGroup GROUP = start();
  static final EventLoop LOOP = GROUP.next();

  private NetworkThread() {}

  private static EventLoopGroup start() {
    GRPC_LOG.setLevel(Level.OFF);
    EventLoopGroup group =
        new MultiThreadIoEventLoopGroup(1, Threads.named("network"), EpollIoHandler.newFactory());
    // With no timer at all, Netty would wake every second.
    Future<?> unused = group.scheduleAtFixedRate(() -> {}, 1, 1, DAYS);
    return group;
  }
}
