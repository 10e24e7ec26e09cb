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

/** Serves gRPC on one socket, from the network thread. */
public final class GrpcListener implements AutoCloseable {
  private static final int MAX_CALLS_PER_CONNECTION = 16;

  private static final int BACKLOG = 4096;

  /** HTTP/2's default. It bounds how far a client's bells can run ahead of our reading. */
  private static final int WINDOW_BYTES = 65_535;

  private final Server server;
  private final Address address;

  /** The device and inode of the Unix socket's file when we bound it. */
  private final Optional<Object> ownFile;

  /** Binds at once, or throws a {@link Failure}. A null {@code tls} means plain text. */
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
            .flowControlWindow(WINDOW_BYTES)
            .maxInboundMessageSize(Transport.MAX_MESSAGE_BYTES)
            .maxConcurrentCallsPerConnection(MAX_CALLS_PER_CONNECTION)
            .maxConnectionIdle(30, SECONDS)
            .permitKeepAliveTime(1, SECONDS)
            .addServices(services);
    if (address instanceof Address.Tcp) {
      // If an agent vanishes, its stream ends once heartbeats have gone unacknowledged this long.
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

  /** Serves plain text on a Unix socket. */
  public static GrpcListener on(Address.Unix socket, ServerServiceDefinition... services) {
    return new GrpcListener(
        socket, new DomainSocketAddress(socket.path().toString()), null, List.of(services));
  }

  /**
   * Removes a socket that nobody listens on, and fails if anything else is at its path. Binding
   * alone would replace whatever is there, even a live socket or someone's file.
   */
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
    // If another process's socket has taken our path, Netty would remove that socket's file. So
    // our server is then left to run, with the streams that it has, until this process ends.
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
