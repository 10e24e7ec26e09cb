package belfry.agent;

import belfry.agent.claim.SeatLock;
import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.rpc.OwnSockets;
import belfry.common.rpc.transport.GrpcListener;
import io.grpc.ServerServiceDefinition;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/**
 * The agent's two sockets: Ring, which takes bells and may be forwarded, and Control, for the
 * owner.
 */
final class AgentSockets implements AutoCloseable {
  private final String seatName;
  private final ServerServiceDefinition ring;
  private final OwnSockets sockets;
  private final BooleanSupplier standingBy;

  /** Once another agent has been the first, this one never takes that name from it. */
  private boolean mayBeFirst = true;

  private boolean hasRing;

  /**
   * While {@code standingBy} there is no Ring socket, so that belfry-ring falls back on the
   * terminal's bell.
   */
  AgentSockets(
      String seatName,
      ServerServiceDefinition ring,
      AgentControl control,
      BooleanSupplier standingBy) {
    this.standingBy = standingBy;
    this.seatName = seatName;
    this.ring = ring;
    sockets = new OwnSockets(into -> listen(into, control));
  }

  void open() {
    warnOnFailure(sockets::open);
  }

  /** For when the agent may have stopped standing by. */
  void openRing() {
    warnOnFailure(() -> sockets.openMore(this::listenForBells));
  }

  /** Ring is the first, unless the agent began by standing by. */
  List<String> addresses() {
    return sockets.addresses().stream().map(Address::toString).toList();
  }

  @Override
  public void close() {
    sockets.close();
  }

  private void listen(OwnSockets into, AgentControl control) {
    // A directory that was made anew has no lock yet.
    if (!new SeatLock(seatName).take()) {
      throw new Failure("another agent has taken the sockets of this seat");
    }
    hasRing = false;
    listenForBells(into);
    // Bells may come by the control socket too, so that bellctl needs to find only one.
    Address.Unix controlSocket = Sockets.control(seatName);
    into.add(controlSocket, GrpcListener.on(controlSocket, ring, control.bindService()));
  }

  private void listenForBells(OwnSockets into) {
    if (hasRing || standingBy.getAsBoolean()) {
      return;
    }
    // The lock settles it between agents that start together.
    mayBeFirst = mayBeFirst && !Sockets.firstAgentRing().isLive() && new SeatLock("agent").take();
    Address.Unix ringSocket = mayBeFirst ? Sockets.firstAgentRing() : Sockets.ring(seatName);
    into.add(ringSocket, GrpcListener.on(ringSocket, ring));
    hasRing = true;
  }

  /** A display's bells can do without the sockets. */
  private static void warnOnFailure(Runnable opening) {
    try {
      opening.run();
    } catch (Failure failure) {
      LoggerFactory.getLogger(AgentSockets.class)
          .warn("{}; bellctl and belfry-ring will not find this agent", failure.getMessage());
    }
  }
}
