package belfry.soundd.service;

import belfry.common.Threads;
import belfry.soundd.ring.Ledger;
import belfry.soundd.ring.Ringer;
import belfry.v1.AgentList;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import belfry.v1.ListAgentsRequest;
import belfry.v1.MuteRequest;
import belfry.v1.ReloadRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import belfry.v1.UnmuteRequest;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.function.Function;
import java.util.function.Supplier;

/** What the daemon's owner may ask. Slow requests leave the network thread. */
public final class ControlService extends ControlGrpc.ControlImplBase {
  private final Function<StatusRequest, DaemonStatus> status;
  private final Runnable reload;
  private final Ringer ringer;
  private final Ledger ledger;
  private final Pairings pairings;

  public ControlService(
      Function<StatusRequest, DaemonStatus> status,
      Runnable reload,
      Ringer ringer,
      Ledger ledger,
      Pairings pairings) {
    this.ringer = ringer;
    this.pairings = pairings;
    this.status = status;
    this.reload = reload;
    this.ledger = ledger;
  }

  @Override
  public void getStatus(StatusRequest request, StreamObserver<DaemonStatus> reply) {
    answer(reply, () -> status.apply(request));
  }

  @Override
  public void reload(ReloadRequest request, StreamObserver<DaemonStatus> reply) {
    actThenReport(reply, reload);
  }

  @Override
  public void mute(MuteRequest request, StreamObserver<DaemonStatus> reply) {
    actThenReport(reply, () -> ringer.mute(request.getSeconds()));
  }

  @Override
  public void unmute(UnmuteRequest request, StreamObserver<DaemonStatus> reply) {
    actThenReport(reply, ringer.hush::unmute);
  }

  @Override
  public void history(HistoryRequest request, StreamObserver<HistoryEntry> reply) {
    if (!request.getFollow()) {
      ledger.history().forEach(reply::onNext);
      reply.onCompleted();
      return;
    }
    ServerCallStreamObserver<HistoryEntry> watcher = (ServerCallStreamObserver<HistoryEntry>) reply;
    watcher.setOnCancelHandler(
        ledger.watch(
            entry -> {
              synchronized (watcher) {
                if (watcher.isReady()) {
                  watcher.onNext(entry);
                }
              }
            }));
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

  private void actThenReport(StreamObserver<DaemonStatus> reply, Runnable action) {
    answer(
        reply,
        () -> {
          action.run();
          return status.apply(StatusRequest.getDefaultInstance());
        });
  }

  private static <T> void answer(StreamObserver<T> reply, Supplier<T> work) {
    Replies.answerOn(task -> Threads.start("control", task), reply, work);
  }
}
