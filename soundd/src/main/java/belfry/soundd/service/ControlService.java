package belfry.soundd.service;

import belfry.common.bell.BellLog;
import belfry.common.bell.Mute;
import belfry.common.bell.SoundCatalog;
import belfry.common.service.OwnerControl;
import belfry.v1.AgentList;
import belfry.v1.DaemonStatus;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import belfry.v1.ListAgentsRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import io.grpc.stub.StreamObserver;
import java.util.function.Function;
import java.util.function.Supplier;

/** What a daemon's owner may ask. */
public final class ControlService extends OwnerControl {
  private final Function<StatusRequest, DaemonStatus> status;
  private final Runnable reload;
  private final Supplier<SoundCatalog> catalog;
  private final Pairings pairings;

  public ControlService(
      Function<StatusRequest, DaemonStatus> status,
      Runnable reload,
      Supplier<SoundCatalog> catalog,
      Mute mute,
      BellLog log,
      Pairings pairings) {
    super(mute, log);
    this.status = status;
    this.reload = reload;
    this.catalog = catalog;
    this.pairings = pairings;
  }

  @Override
  protected DaemonStatus ownStatus(StatusRequest request) {
    return status.apply(request);
  }

  @Override
  protected void reloadConfiguration() {
    reload.run();
  }

  @Override
  public void invite(InviteRequest request, StreamObserver<Invitation> reply) {
    answer(reply, () -> pairings.invite(request));
  }

  @Override
  public void listAgents(ListAgentsRequest request, StreamObserver<AgentList> reply) {
    answer(reply, pairings::list);
  }

  @Override
  public void revoke(RevokeRequest request, StreamObserver<AgentList> reply) {
    answer(reply, () -> pairings.revoke(request));
  }

  @Override
  protected SoundCatalog catalog() {
    return catalog.get();
  }
}
