package belfry.common.rpc.transport;

import io.grpc.Context;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.handler.codec.http2.Http2ConnectionHandler;
import java.io.IOException;
import java.net.InetSocketAddress;

/** The other end of one connection to a {@link GrpcListener}. */
public final class Peer {
  static final Context.Key<Peer> CURRENT = Context.key("peer");

  public final SendWindow window;
  private final Channel connection;
  private final int process;

  Peer(Channel connection, Http2ConnectionHandler http2) throws IOException {
    window = new SendWindow(connection, http2);
    this.connection = connection;
    process =
        connection instanceof EpollDomainSocketChannel unix ? unix.peerCredentials().pid() : 0;
  }

  /** That of the call which this thread is serving. */
  public static Peer current() {
    return CURRENT.get();
  }

  /** As the kernel names it. 0 over TCP, and for a process outside our namespace. */
  public int process() {
    return process;
  }

  /** Its IP address, or "local". */
  public String address() {
    return connection.remoteAddress() instanceof InetSocketAddress remote
        ? remote.getAddress().getHostAddress()
        : "local";
  }
}
