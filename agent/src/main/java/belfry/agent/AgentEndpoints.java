package belfry.agent;

import static java.util.Objects.requireNonNull;

import belfry.agent.claim.SeatLock;
import belfry.agent.speaker.SpeakerSetup;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.rpc.OwnSockets;
import belfry.common.rpc.transport.GrpcListener;
import belfry.v1.ControlGrpc;
import io.grpc.ServerServiceDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * What an agent serves: the Ring socket, which takes bells and may be forwarded; the Control
 * socket, for the owner; and an embedded daemon's page. Opening them blocks, so {@link #open} and
 * {@link #follow} run in the same one-thread pool as the reloads.
 */
final class AgentEndpoints implements AutoCloseable {
  private final String display;
  private final String seatName;
  private final ServerServiceDefinition ring;
  private final BellSink samples;
  private final BellLog log;
  private final OwnSockets sockets = new OwnSockets(this::listen);

  // OwnSockets opens the sockets again from its own thread, so these are used under its lock, or
  // before it first opens.
  private ControlGrpc.@Nullable ControlImplBase control;
  private boolean standingBy;
  private boolean hasRing;

  /** Once another agent has been the first, this one never takes that name from it. */
  private boolean mayBeFirst = true;

  /** {@code samples} takes the bells that the page rings. */
  AgentEndpoints(String display, ServerServiceDefinition ring, BellSink samples, BellLog log) {
    this.display = display;
    seatName = Sockets.seat(display);
    this.ring = ring;
    this.samples = samples;
    this.log = log;
  }

  void open(ControlGrpc.ControlImplBase service, SpeakerSetup speakers) {
    control = service;
    standingBy = speakers.isStandingBy();
    speakers.servePage(service, log, samples);
    warnOnFailure(sockets::open);
  }

  /** After a reload, the page's settings may have changed, and the agent may no longer stand by. */
  void follow(SpeakerSetup speakers) {
    speakers.servePage(requireNonNull(control), log, samples);
    warnOnFailure(
        () ->
            sockets.openMore(
                into -> {
                  standingBy = speakers.isStandingBy();
                  listenForBells(into);
                }));
  }

  /** The Ring socket's address comes first, unless the agent began by standing by. */
  List<String> addresses() {
    return sockets.addresses().stream().map(Address::toString).toList();
  }

  @Override
  public void close() {
    sockets.close();
  }

  private void listen(OwnSockets into) {
    // The lock is taken again, since the directory may have been made anew.
    if (!new SeatLock(seatName).take()) {
      throw new Failure("another agent has taken the sockets of this seat");
    }
    hasRing = false;
    listenForBells(into);
    // Bells may come by the control socket too, so that bellctl needs to find only one.
    Address.Unix controlSocket = Sockets.control(seatName);
    into.add(
        controlSocket, GrpcListener.on(controlSocket, ring, requireNonNull(control).bindService()));
    Sockets.noteDisplay(display);
  }

  /**
   * An agent that stands by has no Ring socket, so that belfry-ring falls back on the terminal's
   * bell.
   */
  private void listenForBells(OwnSockets into) {
    if (hasRing || standingBy) {
      return;
    }
    // Of two agents that start together, the one that gets this lock is the first.
    mayBeFirst = mayBeFirst && !Sockets.firstAgentRing().isLive() && new SeatLock("agent").take();
    Address.Unix ringSocket = mayBeFirst ? Sockets.firstAgentRing() : Sockets.ring(seatName);
    into.add(ringSocket, GrpcListener.on(ringSocket, ring));
    hasRing = true;
  }

  /** An agent with no sockets still plays its display's bells, so it goes on. */
  private static void warnOnFailure(Runnable opening) {
    try {
      opening.run();
    } catch (Failure failure) {
      LoggerFactory.getLogger(AgentEndpoints.class)
          .warn("{}; bellctl and belfry-ring will not find this agent", failure.getMessage());
    }
  }
}
