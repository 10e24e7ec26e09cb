package belfry.agent.link;

import io.grpc.ManagedChannel;
import java.io.IOException;
import java.util.List;

/** Opens channels to a daemon. It may block, and has a thread to itself. */
public interface Dialer {
  /** One channel for each address that the daemon may be at. */
  List<ManagedChannel> dial() throws IOException;
}
