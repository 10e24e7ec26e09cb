package belfry.agent;

import belfry.agent.jobs.WaitingBell;
import belfry.common.Text;
import belfry.common.bell.SoundCatalog;
import belfry.common.rpc.OwnerControl;
import belfry.common.rpc.Replies;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.DaemonStatus;
import belfry.v1.FocusReply;
import belfry.v1.FocusRequest;
import belfry.v1.HistoryEntry;
import belfry.v1.Invitation;
import belfry.v1.InvitationList;
import belfry.v1.InviteRequest;
import belfry.v1.ListAgentsRequest;
import belfry.v1.ListInvitationsRequest;
import belfry.v1.ListSoundsRequest;
import belfry.v1.ListWaitingRequest;
import belfry.v1.MuteAgentRequest;
import belfry.v1.RenameRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.SoundList;
import belfry.v1.StatusRequest;
import belfry.v1.StopRequest;
import belfry.v1.VolumeRequest;
import belfry.v1.WaitingReply;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;

/** What an agent's owner may ask: of its seat, and of the daemon that it embeds. */
final class AgentControl extends OwnerControl {
  private final Agent agent;
  private final SeatParts parts;

  AgentControl(Agent agent, SeatParts parts) {
    super(parts.seat.mute, parts.seat.log);
    this.agent = agent;
    this.parts = parts;
  }

  @Override
  protected DaemonStatus ownStatus(StatusRequest request) {
    return agent.status(request);
  }

  @Override
  protected void reloadConfiguration() {
    agent.reload();
  }

  @Override
  public void stop(StopRequest request, StreamObserver<DaemonStatus> reply) {
    Replies.answer(reply, DaemonStatus.getDefaultInstance());
    agent.stop();
  }

  @Override
  public void focus(FocusRequest request, StreamObserver<FocusReply> reply) {
    answer(reply, () -> parts.waiting.visit(request.getPosition()));
  }

  @Override
  public void listWaiting(ListWaitingRequest request, StreamObserver<WaitingReply> reply) {
    answer(
        reply,
        () ->
            WaitingReply.newBuilder()
                .addAllEntries(parts.waiting.entries().stream().map(this::asHistory).toList())
                .build());
  }

  private HistoryEntry asHistory(WaitingBell entry) {
    return HistoryEntry.newBuilder()
        .setUnixMillis(entry.epochMillis())
        .setAgent(parts.history.agentName())
        .setBell(parts.sender.describe(entry.bell()))
        .setOutcome(entry.outcome())
        .build();
  }

  @Override
  protected SoundCatalog catalog() {
    return parts.speakers().daemon().catalog();
  }

  @Override
  protected WebLinks webLinks(WebLinksRequest request) {
    return parts.speakers().daemon().webLinks(request);
  }

  @Override
  public void setVolume(VolumeRequest request, StreamObserver<DaemonStatus> reply) {
    if (request.getAgent().isEmpty()) {
      actThenReport(reply, () -> parts.speakers().daemon().setVolume(request.getVolume()));
    } else {
      refuse(reply);
    }
  }

  @Override
  public void muteAgent(MuteAgentRequest request, StreamObserver<AgentInfo> reply) {
    refuse(reply);
  }

  @Override
  public void rename(RenameRequest request, StreamObserver<AgentInfo> reply) {
    refuse(reply);
  }

  @Override
  public void assign(AssignRequest request, StreamObserver<Assignment> reply) {
    if (request.getAgent().isEmpty()) {
      super.assign(request, reply);
    } else {
      refuse(reply);
    }
  }

  /** With the rules that use each sound, which only the agent knows. */
  @Override
  public void listSounds(ListSoundsRequest request, StreamObserver<SoundList> reply) {
    answer(
        reply,
        () -> {
          SoundList.Builder list = catalog().list().toBuilder();
          parts
              .policy()
              .rules()
              .fixedSounds()
              .forEach(
                  (sound, rule) ->
                      list.getSoundsBuilderList().stream()
                          .filter(
                              known ->
                                  known.getPath().equals(sound)
                                      || known.getName().equalsIgnoreCase(sound)
                                      || known
                                          .getName()
                                          .replaceFirst("\\.\\w+$", "")
                                          .equalsIgnoreCase(sound))
                          .findFirst()
                          .ifPresent(known -> known.addUsedBy(Text.lastPart(rule.place()))));
          return list.build();
        });
  }

  @Override
  public void listAgents(ListAgentsRequest request, StreamObserver<AgentList> reply) {
    answer(reply, () -> parts.speakers().daemon().pairedAgents());
  }

  @Override
  public void listInvitations(
      ListInvitationsRequest request, StreamObserver<InvitationList> reply) {
    answer(reply, () -> parts.speakers().daemon().invitations());
  }

  @Override
  public void invite(InviteRequest request, StreamObserver<Invitation> reply) {
    refuse(reply);
  }

  @Override
  public void revoke(RevokeRequest request, StreamObserver<AgentList> reply) {
    answer(
        reply,
        () -> {
          parts.speakers().daemon().revoke(request);
          return parts.speakers().daemon().pairedAgents();
        });
  }

  private static void refuse(StreamObserver<?> reply) {
    reply.onError(
        Status.FAILED_PRECONDITION
            .withDescription(
                "this agent takes no bells from the network, so nothing pairs with it; run soundd --listen 0.0.0.0")
            .asRuntimeException());
  }
}
