package belfry.soundd.room;

import belfry.common.bell.AgentName;
import belfry.common.bell.BellLog;
import belfry.common.bell.Mute;
import belfry.common.bell.SoundCatalog;
import belfry.common.rpc.OwnerControl;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.DaemonStatus;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.Invitation;
import belfry.v1.InvitationList;
import belfry.v1.InviteRequest;
import belfry.v1.ListAgentsRequest;
import belfry.v1.ListInvitationsRequest;
import belfry.v1.MuteAgentRequest;
import belfry.v1.RenameRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;
import belfry.v1.VolumeRequest;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import io.grpc.stub.StreamObserver;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The Control service of a daemon, which answers its owner's bellctl and the web page. */
public final class ControlService extends OwnerControl {
  /** The daemon itself. Each method may block. */
  public interface Backend {
    DaemonStatus status(StatusRequest request);

    void reload();

    SoundCatalog catalog();

    void setVolume(int volume);

    WebLinks webLinks(WebLinksRequest request);
  }

  private final Backend daemon;
  private final Pairings pairings;
  private final Room room;
  private final Renames renames;

  public ControlService(
      Backend daemon, Mute mute, BellLog log, Pairings pairings, Room room, Renames renames) {
    super(mute, log);
    this.daemon = daemon;
    this.pairings = pairings;
    this.room = room;
    this.renames = renames;
  }

  /**
   * Shows each bell under its agent's present name, although it is stored under the name of its
   * time.
   */
  @Override
  protected void readHistory(HistoryRequest request, Predicate<HistoryEntry> reader) {
    UnaryOperator<HistoryEntry> rename = renames.toPresentNames().orElse(null);
    if (rename == null) {
      super.readHistory(request, reader);
      return;
    }
    // The stored names may be out of date, so we ask for every agent's bells and filter them here.
    // A request for one agent must still reach the history on disk, which takes a time to go back
    // to.
    long since =
        request.getSinceSeconds() == 0 && !request.getAgent().isEmpty()
            ? Integer.MAX_VALUE
            : request.getSinceSeconds();
    super.readHistory(
        HistoryRequest.newBuilder().setSinceSeconds(since).build(),
        stored -> {
          HistoryEntry entry = rename.apply(stored);
          return !BellLog.isOf(request.getAgent(), entry.getAgent()) || reader.test(entry);
        });
  }

  @Override
  protected DaemonStatus ownStatus(StatusRequest request) {
    return daemon.status(request);
  }

  @Override
  protected void reloadConfiguration() {
    daemon.reload();
  }

  @Override
  protected SoundCatalog catalog() {
    return daemon.catalog();
  }

  @Override
  protected WebLinks webLinks(WebLinksRequest request) {
    return daemon.webLinks(request);
  }

  @Override
  public void invite(InviteRequest request, StreamObserver<Invitation> reply) {
    answer(reply, () -> pairings.invite(request));
  }

  @Override
  public void listInvitations(
      ListInvitationsRequest request, StreamObserver<InvitationList> reply) {
    answer(reply, pairings::invitations);
  }

  @Override
  public void listAgents(ListAgentsRequest request, StreamObserver<AgentList> reply) {
    answer(reply, () -> room.list(request.getByMinute()));
  }

  @Override
  public void revoke(RevokeRequest request, StreamObserver<AgentList> reply) {
    answer(
        reply,
        () -> {
          pairings.revoke(request);
          return room.list(false);
        });
  }

  @Override
  public void setVolume(VolumeRequest request, StreamObserver<DaemonStatus> reply) {
    actThenReport(
        reply,
        () -> {
          if (request.getAgent().isEmpty()) {
            daemon.setVolume(request.getVolume());
          } else {
            room.setVolume(request.getAgent(), request.getVolume());
          }
        });
  }

  @Override
  public void muteAgent(MuteAgentRequest request, StreamObserver<AgentInfo> reply) {
    answer(reply, () -> room.mute(request));
  }

  @Override
  public void rename(RenameRequest request, StreamObserver<AgentInfo> reply) {
    answer(
        reply,
        () -> {
          AgentInfo renamed = room.rename(request);
          catalog().renameAgent(request.getName(), renamed.getName());
          return renamed;
        });
  }

  @Override
  public void assign(AssignRequest request, StreamObserver<Assignment> reply) {
    answer(
        reply,
        () ->
            assignAndWarn(
                request.getAgent().isEmpty()
                    ? request
                    : request.toBuilder().setAgent(room.hostOf(request.getAgent())).build()));
  }

  /** An agent's sounds outlast its pairing, so the room need not know the agent. */
  @Override
  public void unassign(UnassignRequest request, StreamObserver<Unassignment> reply) {
    super.unassign(
        request.toBuilder().setAgent(AgentName.parse(request.getAgent()).host()).build(), reply);
  }
}
