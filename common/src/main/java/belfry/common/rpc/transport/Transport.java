package belfry.common.rpc.transport;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Owner;
import belfry.common.Threads;
import belfry.common.paths.Address;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The process's one network thread, and channels that run on it. Calls are delivered on that thread
 * with no hand-off, so nothing that handles them may block.
 */
public final class Transport {
  public static final int MAX_MESSAGE_BYTES = 16 * 1024;
  private static final int MAX_REPLY_BYTES = 4 << 20;
  private static final int CONNECT_MILLIS = 3000;

  /** Held, or the level would be collected with it. gRPC logs a stack trace for each bad peer. */
  private static final java.util.logging.Logger GRPC_LOG =
      java.util.logging.Logger.getLogger("io.grpc");

  private static final EventLoopGroup LOOP = startLoop();

  /** The network thread, which owns the state of every stream. */
  public static final Owner NETWORK =
      new Owner() {
        @Override
        public void check() {
          Owner.require(loop().inEventLoop(), "the network thread");
        }

        @Override
        public void execute(Runnable task) {
          LOOP.execute(task);
        }

        @Override
        public Runnable after(long millis, Runnable task) {
          return Transport.after(millis, task);
        }
      };

  private Transport() {}

  private static EventLoopGroup startLoop() {
    GRPC_LOG.setLevel(java.util.logging.Level.OFF);
    EventLoopGroup loop =
        new MultiThreadIoEventLoopGroup(1, Threads.named("network"), EpollIoHandler.newFactory());
    // With no timer at all, netty would wake every second.
    Future<?> unused = loop.scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.DAYS);
    return loop;
  }

  public static EventLoop loop() {
    return LOOP.next();
  }

  /**
   * For the end of a short command, where the JVM would wait 0.3 s for a thread that is still in
   * epoll.
   */
  public static void shutDown() {
    LOOP.shutdownGracefully(0, 0, MILLISECONDS).awaitUninterruptibly(100);
  }

  /** Waits, but not long, until what calls have sent so far has been given to the kernel. */
  public static void awaitWrites() {
    LOOP.submit(() -> {}).awaitUninterruptibly(100);
  }

  /** Runs a task on the network thread after a delay, unless the returned task is run first. */
  public static Runnable after(long millis, Runnable task) {
    Future<?> timer = LOOP.schedule(task, millis, MILLISECONDS);
    return () -> timer.cancel(false);
  }

  /** Every socket address that an ADDR stands for. It may block on the resolver. */
  public static List<SocketAddress> resolve(Address address) throws UnknownHostException {
    if (address instanceof Address.Unix unix) {
      return List.of(new DomainSocketAddress(unix.path().toString()));
    }
    Address.Tcp tcp = (Address.Tcp) address;
    List<SocketAddress> all = new ArrayList<>();
    for (InetAddress host : InetAddress.getAllByName(tcp.host())) {
      all.add(new InetSocketAddress(host, tcp.port()));
    }
    return all;
  }

  /** Whether traffic to this address stays on this machine. */
  public static boolean isLocal(SocketAddress address) {
    return !(address instanceof InetSocketAddress inet) || inet.getAddress().isLoopbackAddress();
  }

  /** A channel in plain text to a Unix socket. */
  public static ManagedChannel channel(Address.Unix socket) {
    return channel(new DomainSocketAddress(socket.path().toString()), null);
  }

  /** A channel in plain text, or under {@code tls} if there is one. */
  public static ManagedChannel channel(SocketAddress address, @Nullable Tls tls) {
    NettyChannelBuilder builder =
        NettyChannelBuilder.forAddress(address)
            .eventLoopGroup(LOOP)
            .channelFactory(
                address instanceof DomainSocketAddress
                    ? EpollDomainSocketChannel::new
                    : EpollSocketChannel::new,
                address.getClass())
            .withOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .overrideAuthority("soundd")
            .directExecutor()
            .offloadExecutor(Runnable::run)
            .disableRetry()
            // A fixed window: the automatic one would follow every message with a ping.
            .flowControlWindow(NettyChannelBuilder.DEFAULT_FLOW_CONTROL_WINDOW)
            .maxInboundMessageSize(MAX_REPLY_BYTES);
    return (tls == null ? builder.usePlaintext() : builder.sslContext(tls.context)).build();
  }
}
