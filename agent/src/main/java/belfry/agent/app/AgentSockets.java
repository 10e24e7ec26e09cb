package belfry.agent.app;

import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.service.GrpcListener;
import io.grpc.ServerServiceDefinition;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.LoggerFactory;

/**
 * The agent's two sockets: Ring, which takes bells and may be forwarded, and Control, for the
 * owner.
 */
final class AgentSockets implements AutoCloseable {
  private final String seatName;
  private final ServerServiceDefinition ring;
  private final List<GrpcListener> listeners = new CopyOnWriteArrayList<>();
  private final List<String> addresses = new CopyOnWriteArrayList<>();

  AgentSockets(String seatName, ServerServiceDefinition ring) {
    this.seatName = seatName;
    this.ring = ring;
  }

  /** A display's bells can do without these, so a failure only warns. */
  void open(AgentControl control) {
    try {
      listen(isFirstAgent() ? Sockets.firstAgentRing() : Sockets.ring(seatName), ring);
      // Bells may come by the control socket too, so that bellctl needs to find only one.
      listen(Sockets.control(seatName), ring, control.bindService());
    } catch (Failure failure) {
      LoggerFactory.getLogger(AgentSockets.class)
          .warn("{}; bellctl and belfry-ring will not find this agent", failure.getMessage());
    }
  }

  /** Ring is the first. */
  List<String> addresses() {
    return addresses;
  }

  @Override
  public void close() {
    listeners.forEach(GrpcListener::close);
  }

  /** The lock settles it between agents that start together. Earlier releases take no lock. */
  private static boolean isFirstAgent() {
    return !Sockets.firstAgentRing().isLive() && new SeatLock("agent").take();
  }

  private void listen(Address.Unix socket, ServerServiceDefinition... services) {
    listeners.add(GrpcListener.on(socket, services));
    addresses.add(socket.toString());
  }
}
