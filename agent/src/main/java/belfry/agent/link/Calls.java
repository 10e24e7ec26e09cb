package belfry.agent.link;

import belfry.common.Address;
import belfry.common.net.CallFailure;
import belfry.common.net.Transport;
import belfry.v1.ControlGrpc;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import java.util.List;
import java.util.function.Function;

/** One call to a daemon that may be at any of several addresses. */
public final class Calls {
  private Calls() {}

  /** Moves on to the next channel only when one cannot connect. Closes them all. */
  public static <T> T first(List<ManagedChannel> channels, Function<ManagedChannel, T> call)
      throws CallFailure {
    CallFailure problem = new CallFailure(CallFailure.Reason.UNREACHABLE, "it has no address");
    try {
      for (ManagedChannel channel : channels) {
        try {
          return call.apply(channel);
        } catch (StatusRuntimeException e) {
          problem = CallFailure.of(e.getStatus());
          if (problem.reason() != CallFailure.Reason.UNREACHABLE) {
            break;
          }
        }
      }
      throw problem;
    } finally {
      channels.forEach(ManagedChannel::shutdownNow);
    }
  }

  /** A call to the owner's socket of an agent or a daemon. */
  public static <T> T control(
      Address.Unix socket, Function<ControlGrpc.ControlBlockingStub, T> call) throws CallFailure {
    return first(
        List.of(Transport.channel(new DomainSocketAddress(socket.path().toString()), null)),
        channel -> call.apply(ControlGrpc.newBlockingStub(channel)));
  }
}
