package belfry.common.rpc;

import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.bell.BellLog;
import belfry.common.bell.Mute;
import belfry.common.bell.SoundCatalog;
import belfry.common.bell.SoundName;
import belfry.common.log.LogLines;
import belfry.common.options.Command;
import belfry.common.options.Findings;
import belfry.common.posix.Posix;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.CheckSoundReply;
import belfry.v1.CheckSoundRequest;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.ListSoundsRequest;
import belfry.v1.MuteRequest;
import belfry.v1.ReloadRequest;
import belfry.v1.SoundList;
import belfry.v1.StatusRequest;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;
import belfry.v1.UnmuteRequest;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The part of the Control service that an agent and a daemon share. Requests arrive on the network
 * thread and may block, so they are answered from a pool.
 */
public abstract class OwnerControl extends ControlGrpc.ControlImplBase {
  /** A reader such as a pager may stall for hours, so histories do not share the common pool. */
  private static final Executor HISTORY_POOL = Pools.background(16, 64);

  private final Mute mute;
  private final BellLog log;

  protected OwnerControl(Mute mute, BellLog log) {
    this.mute = mute;
    this.log = log;
  }

  /** The status, apart from the version, the pid, the mute and the counts. It may block. */
  protected abstract DaemonStatus ownStatus(StatusRequest request);

  /** Throws a {@link Failure} if the new configuration is faulty. */
  protected abstract void reloadConfiguration();

  /** Throws a {@link Failure} if this process has no sounds. */
  protected abstract SoundCatalog catalog();

  /** Throws a {@link Failure} if no page is served here. */
  protected abstract WebLinks webLinks(WebLinksRequest request);

  @Override
  public void getWebLinks(WebLinksRequest request, StreamObserver<WebLinks> reply) {
    answer(reply, () -> webLinks(request));
  }

  @Override
  public void listSounds(ListSoundsRequest request, StreamObserver<SoundList> reply) {
    answer(reply, () -> catalog().list());
  }

  @Override
  public void assign(AssignRequest request, StreamObserver<Assignment> reply) {
    answer(reply, () -> assignAndWarn(request));
  }

  protected final Assignment assignAndWarn(AssignRequest request) {
    Assignment done = catalog().assign(request);
    return done.toBuilder().setNote(SoundName.noteIfUnseen(done.getName(), log.history())).build();
  }

  @Override
  public void unassign(UnassignRequest request, StreamObserver<Unassignment> reply) {
    answer(reply, () -> catalog().unassign(request));
  }

  @Override
  public void checkSound(CheckSoundRequest request, StreamObserver<CheckSoundReply> reply) {
    answer(
        reply,
        () -> {
          catalog().check(request);
          return CheckSoundReply.getDefaultInstance();
        });
  }

  public final DaemonStatus status(StatusRequest request) {
    DaemonStatus.Builder status =
        ownStatus(request).toBuilder()
            .setVersion(Command.version())
            .setPid(Posix.processId())
            .setDroppedLogLines(LogLines.dropped())
            .addAllBells(log.counts())
            .setMuted(mute.isOn())
            .setMuteSparesKeyboard(mute.sparesKeyboard())
            .setMuteSecondsLeft(mute.secondsLeft());
    if (request.getExamine() && status.getMuted()) {
      status.addFindings(Findings.of("the daemon is muted", "bellctl unmute"));
    }
    return status.build();
  }

  @Override
  public void getStatus(StatusRequest request, StreamObserver<DaemonStatus> reply) {
    answer(reply, () -> status(request));
  }

  @Override
  public void reload(ReloadRequest request, StreamObserver<DaemonStatus> reply) {
    actThenReport(reply, this::reloadConfiguration);
  }

  @Override
  public void mute(MuteRequest request, StreamObserver<DaemonStatus> reply) {
    actThenReport(reply, () -> mute.start(request.getSeconds(), request.getSpareKeyboard()));
  }

  @Override
  public void unmute(UnmuteRequest request, StreamObserver<DaemonStatus> reply) {
    actThenReport(reply, mute::end);
  }

  @Override
  public void history(HistoryRequest request, StreamObserver<HistoryEntry> reply) {
    if (!request.getFollow()) {
      sendHistory(request, (ServerCallStreamObserver<HistoryEntry>) reply);
      return;
    }
    ServerCallStreamObserver<HistoryEntry> watcher = (ServerCallStreamObserver<HistoryEntry>) reply;
    watcher.setOnCancelHandler(
        log.watch(
            entry -> {
              // Bells are recorded on several threads, and a gRPC call takes one at a time.
              synchronized (watcher) {
                if (watcher.isReady()) {
                  watcher.onNext(entry);
                }
              }
            }));
  }

  /** Does what {@link BellLog#read} does. A daemon overrides it to show renamed agents. */
  protected void readHistory(HistoryRequest request, Predicate<HistoryEntry> reader) {
    log.read(request, reader);
  }

  /** Sends no faster than the caller reads, so that a long history is never all in memory. */
  private void sendHistory(HistoryRequest request, ServerCallStreamObserver<HistoryEntry> caller) {
    Semaphore changes = new Semaphore(0);
    caller.setOnReadyHandler(changes::release);
    caller.setOnCancelHandler(changes::release);
    Predicate<HistoryEntry> sendWhenReady =
        entry -> {
          while (!caller.isReady() && !caller.isCancelled()) {
            changes.acquireUninterruptibly();
          }
          caller.onNext(entry);
          return !caller.isCancelled();
        };
    Replies.runOn(
        HISTORY_POOL,
        caller,
        () -> {
          readHistory(request, sendWhenReady);
          caller.onCompleted();
        });
  }

  protected final void actThenReport(StreamObserver<DaemonStatus> reply, Runnable action) {
    answer(
        reply,
        () -> {
          action.run();
          return status(StatusRequest.getDefaultInstance());
        });
  }

  protected static <T> void answer(StreamObserver<T> reply, Supplier<T> work) {
    Replies.answerOn(Pools.WORK, reply, work);
  }
}
