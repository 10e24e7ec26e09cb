package belfry.common.rpc.transport;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Failure;
import belfry.common.paths.Address;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.ServerChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollChannelOption;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One socket that is served. */
public final class GrpcListener implements AutoCloseable {
  private static final int MAX_CALLS_PER_CONNECTION = 16;

  private static final int BACKLOG = 4096;

  private final Server server;
  private final Address address;

  /** What identifies a Unix socket's file, as it was bound. */
  private final Optional<Object> ownFile;

  /** Binds at once, or fails with the reason. */
  public GrpcListener(
      Address address,
      SocketAddress socket,
      @Nullable Tls tls,
      List<ServerServiceDefinition> services) {
    PeerNegotiator peers = new PeerNegotiator(tls);
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(socket)
            .bossEventLoopGroup(Transport.loop())
            .workerEventLoopGroup(Transport.loop())
            .channelFactory(
                () -> {
                  ServerChannel channel =
                      address instanceof Address.Unix
                          ? new EpollServerDomainSocketChannel()
                          : new EpollServerSocketChannel();
                  channel.pipeline().addLast(new ConnectionLimit());
                  return channel;
                })
            .withOption(ChannelOption.SO_BACKLOG, BACKLOG)
            .protocolNegotiator(peers)
            .intercept(peers)
            .directExecutor()
            .flowControlWindow(SendWindow.BYTES)
            .maxInboundMessageSize(Transport.MAX_MESSAGE_BYTES)
            .maxConcurrentCallsPerConnection(MAX_CALLS_PER_CONNECTION)
            .maxConnectionIdle(30, SECONDS)
            .permitKeepAliveTime(1, SECONDS)
            .addServices(services);
    if (address instanceof Address.Tcp) {
      // Heartbeats that go unacknowledged for this long end the stream of an agent that vanished.
      builder.withChildOption(EpollChannelOption.TCP_USER_TIMEOUT, 15_000);
    }

    try {
      if (address instanceof Address.Unix unix) {
        clearStaleSocket(unix);
      }
      server = builder.build().start();
    } catch (IOException e) {
      throw Failure.of("cannot listen on " + address, e);
    }
    this.address = address;
    ownFile = fileAt(address);
  }

  /** Plain text on a Unix socket. */
  public static GrpcListener on(Address.Unix socket, ServerServiceDefinition... services) {
    return new GrpcListener(
        socket, new DomainSocketAddress(socket.path().toString()), null, List.of(services));
  }

  /** Binding would replace whatever is there, be it a live socket or someone's file. */
  public static void clearStaleSocket(Address.Unix socket) throws IOException {
    if (Files.exists(socket.path(), LinkOption.NOFOLLOW_LINKS)) {
      if (!Files.readAttributes(socket.path(), BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
          .isOther()) {
        throw new IOException("a file that is not a socket is in the way");
      }
      if (socket.isLive()) {
        throw new IOException("another program is listening there");
      }
      Files.delete(socket.path());
    }
  }

  /** False once a Unix socket's file has been removed or replaced. */
  public boolean hasItsFile() {
    return ownFile.isPresent() && ownFile.equals(fileAt(address));
  }

  private static Optional<Object> fileAt(Address address) {
    try {
      return address instanceof Address.Unix unix
          ? Optional.ofNullable(
              Files.readAttributes(unix.path(), BasicFileAttributes.class).fileKey())
          : Optional.empty();
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    // netty would remove the file at our path, which by now is another process's socket. So the
    // server is left to run, with the streams that it has, until this process ends.
    if (!hasItsFile() && fileAt(address).isPresent()) {
      return;
    }
    try {
      server.shutdownNow().awaitTermination(1, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
