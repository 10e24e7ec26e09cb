package belfry.agent.link;

import belfry.common.net.Transport;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.SocketException;
import java.util.List;
import java.util.function.Function;

/** One call to a daemon that may be at any of several addresses. */
public final class Calls {
  private Calls() {}

  /** Moves on to the next channel only when one cannot connect. Closes them all. */
  public static <T> T first(List<ManagedChannel> channels, Function<ManagedChannel, T> call)
      throws IOException {
    String problem = "it has no address";
    try {
      for (ManagedChannel channel : channels) {
        try {
          return call.apply(channel);
        } catch (StatusRuntimeException e) {
          problem = Transport.refusal(e);
          if (!(e.getStatus().getCause() instanceof SocketException)) {
            break;
          }
        }
      }
      throw new IOException(problem);
    } finally {
      channels.forEach(ManagedChannel::shutdownNow);
    }
  }
}
