package belfry.common.rpc.transport;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Owner;
import belfry.common.paths.Address;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The process's one network thread, and channels that run on it. gRPC delivers calls on that thread
 * with no hand-off, so nothing that handles them may block.
 */
public final class Transport {
  public static final int MAX_MESSAGE_BYTES = 16 * 1024;

  /** The most agents' streams that a process serves at once. */
  public static final int MAX_STREAMS = 10_000;

  private static final int MAX_REPLY_BYTES = 4 << 20;
  private static final int CONNECT_MILLIS = 3000;
  private static final int BRIEF_WAIT_MILLIS = 100;

  /** The network thread, which owns the state of every stream. It starts at its first use. */
  public static final Owner NETWORK =
      new Owner() {
        @Override
        public void check() {
          Owner.require(NetworkThread.LOOP.inEventLoop(), "the network thread");
        }

        @Override
        public void execute(Runnable task) {
          NetworkThread.LOOP.execute(() -> runLoggingBugs(task));
        }

        @Override
        public Runnable after(long millis, Runnable task) {
          Future<?> timer =
              NetworkThread.LOOP.schedule(() -> runLoggingBugs(task), millis, MILLISECONDS);
          return () -> timer.cancel(false);
        }
      };

  private Transport() {}

  /** The network thread as Netty knows it, for a server that speaks no gRPC. */
  public static EventLoop loop() {
    return NetworkThread.LOOP;
  }

  /**
   * Ends the network thread. A short command calls this last, because the JVM would wait 0.3 s at
   * its exit for a thread that is still in epoll.
   */
  public static void shutDown() {
    NetworkThread.GROUP
        .shutdownGracefully(0, 0, MILLISECONDS)
        .awaitUninterruptibly(BRIEF_WAIT_MILLIS);
  }

  /** Netty would swallow the exception, and a failed {@link Owner#check} would go unseen. */
  private static void runLoggingBugs(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException bug) {
      LoggerFactory.getLogger(Transport.class).error("internal error in the network thread", bug);
    }
  }

  /** Every socket address that the address stands for. Looking up a name may block. */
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
            .eventLoopGroup(NetworkThread.GROUP)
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
            // The window is fixed, because the automatic one follows every message with a ping.
            .flowControlWindow(NettyChannelBuilder.DEFAULT_FLOW_CONTROL_WINDOW)
            .maxInboundMessageSize(MAX_REPLY_BYTES);
    return (tls == null ? builder.usePlaintext() : builder.sslContext(tls.context)).build();
  }
}
