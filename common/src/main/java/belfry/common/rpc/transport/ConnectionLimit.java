package belfry.common.rpc.transport;

import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** Closes a new connection at once when there are too many. Runs on the network thread. */
public final class ConnectionLimit extends ChannelInboundHandlerAdapter {
  /** This is above the limit on streams, so that one agent too many can still be told why. */
  private static final int MAX_CONNECTIONS = Transport.MAX_STREAMS + 1000;

  private static final int MAX_FROM_ONE_MACHINE = 256;

  private final Map<InetAddress, Integer> byMachine = new HashMap<>();
  private int open;
  private boolean warned;

  @Override
  public void channelRead(ChannelHandlerContext listener, Object accepted) {
    Channel connection = (Channel) accepted;
    InetAddress machine =
        connection.remoteAddress() instanceof InetSocketAddress remote
            ? remote.getAddress()
            : InetAddress.getLoopbackAddress();
    boolean machineHasItsShare =
        !machine.isLoopbackAddress() && byMachine.getOrDefault(machine, 0) >= MAX_FROM_ONE_MACHINE;
    if (open >= MAX_CONNECTIONS || machineHasItsShare) {
      if (!warned) {
        LoggerFactory.getLogger(ConnectionLimit.class)
            .warn(
                "refusing connections from {}: the limit is {} from one machine and {} in all",
                machine.getHostAddress(),
                MAX_FROM_ONE_MACHINE,
                MAX_CONNECTIONS);
      }
      warned = true;
      connection.unsafe().closeForcibly();
      return;
    }
    open++;
    byMachine.merge(machine, 1, Integer::sum);
    var unused =
        connection
            .closeFuture()
            .addListener(
                closed -> {
                  open--;
                  byMachine.computeIfPresent(
                      machine, (same, count) -> count == 1 ? null : count - 1);
                });
    listener.fireChannelRead(accepted);
  }
}
