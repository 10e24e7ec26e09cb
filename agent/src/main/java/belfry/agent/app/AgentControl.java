package belfry.agent.app;

import belfry.common.service.OwnerControl;
import belfry.common.service.Replies;
import belfry.v1.AgentList;
import belfry.v1.DaemonStatus;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import belfry.v1.ListAgentsRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import belfry.v1.StopRequest;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;

/** What an agent's owner may ask: of its seat, and of the daemon that it embeds. */
final class AgentControl extends OwnerControl {
  private final Agent agent;

  AgentControl(Agent agent, Seat seat) {
    super(seat.mute, seat.log);
    this.agent = agent;
  }

  @Override
  protected DaemonStatus ownStatus(StatusRequest request) {
    return agent.status(request);
  }

  @Override
  protected void reloadConfiguration() {
    agent.reloadAndWait();
  }

  @Override
  public void stop(StopRequest request, StreamObserver<DaemonStatus> reply) {
    Replies.answer(reply, DaemonStatus.getDefaultInstance());
    agent.stop();
  }

  @Override
  public void listAgents(ListAgentsRequest request, StreamObserver<AgentList> reply) {
    Replies.answer(reply, AgentList.getDefaultInstance());
  }

  @Override
  public void invite(InviteRequest request, StreamObserver<Invitation> reply) {
    refuse(reply);
  }

  @Override
  public void revoke(RevokeRequest request, StreamObserver<AgentList> reply) {
    refuse(reply);
  }

  private static void refuse(StreamObserver<?> reply) {
    reply.onError(
        Status.FAILED_PRECONDITION
            .withDescription(
                "this agent takes no bells from the network, so nothing pairs with it; run soundd --listen 0.0.0.0")
            .asRuntimeException());
  }
}
