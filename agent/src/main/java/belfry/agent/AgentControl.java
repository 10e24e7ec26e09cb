package belfry.agent;

import belfry.agent.act.BellSender;
import belfry.agent.decide.rules.Rule;
import belfry.agent.jobs.Job;
import belfry.agent.source.EventLoop;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.BellLog;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.bell.Mute;
import belfry.common.bell.SoundCatalog;
import belfry.common.rpc.OwnerControl;
import belfry.common.rpc.Replies;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.DaemonStatus;
import belfry.v1.DismissRequest;
import belfry.v1.FocusReply;
import belfry.v1.FocusRequest;
import belfry.v1.FocusWords;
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
import belfry.v1.SoundInfo;
import belfry.v1.SoundList;
import belfry.v1.StatusRequest;
import belfry.v1.StopRequest;
import belfry.v1.VolumeRequest;
import belfry.v1.WaitingReply;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** What an agent's owner may ask: of its seat, and of the daemon that it embeds. */
final class AgentControl extends OwnerControl {
  private final SeatStatus status;
  private final Configurator configurator;
  private final Reloader reloader;
  private final SeatDisplay display;
  private final JobCommands jobs;
  private final SeatHistory history;
  private final BellSender sender;
  private final EventLoop loop;

  AgentControl(
      Mute mute,
      BellLog log,
      SeatStatus status,
      Configurator configurator,
      Reloader reloader,
      SeatDisplay display,
      JobCommands jobs,
      SeatHistory history,
      BellSender sender,
      EventLoop loop) {
    super(mute, log);
    this.status = status;
    this.configurator = configurator;
    this.reloader = reloader;
    this.display = display;
    this.jobs = jobs;
    this.history = history;
    this.sender = sender;
    this.loop = loop;
  }

  @Override
  protected DaemonStatus ownStatus(StatusRequest request) {
    return status.gather(request);
  }

  @Override
  protected void reloadConfiguration() {
    CompletableFuture<Optional<Failure>> done = new CompletableFuture<>();
    loop.execute(() -> reloader.reload(display.settings(), done::complete));
    Optional<Failure> failure = done.join();
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  @Override
  public void stop(StopRequest request, StreamObserver<DaemonStatus> reply) {
    Replies.answer(reply, DaemonStatus.getDefaultInstance());
    loop.stop();
  }

  @Override
  public void focus(FocusRequest request, StreamObserver<FocusReply> reply) {
    answer(reply, () -> jobs.focus(request.getPosition()));
  }

  @Override
  public void focusInWords(FocusRequest request, StreamObserver<FocusWords> reply) {
    answer(reply, () -> FocusText.forScript(() -> jobs.focus(request.getPosition())));
  }

  @Override
  public void listWaiting(ListWaitingRequest request, StreamObserver<WaitingReply> reply) {
    answer(reply, () -> asReply(jobs.list(request.getAll())));
  }

  @Override
  public void dismiss(DismissRequest request, StreamObserver<WaitingReply> reply) {
    answer(reply, () -> asReply(jobs.dismiss(request.getPosition(), request.getAll())));
  }

  private WaitingReply asReply(List<Job> listed) {
    WaitingReply.Builder reply = WaitingReply.newBuilder();
    for (Job job : listed) {
      reply
          .addEntriesBuilder()
          .setUnixMillis(job.shown().epochMillis())
          .setAgent(history.agentName())
          .setBell(sender.describe(job.bell()))
          .setOutcome(job.shown().outcome())
          .setState(job.state().word())
          .setWants(job.bell().wants());
    }
    return reply.build();
  }

  @Override
  protected SoundCatalog catalog() {
    return daemon().catalog();
  }

  @Override
  protected WebLinks webLinks(WebLinksRequest request) {
    return daemon().webLinks(request);
  }

  @Override
  public void setVolume(VolumeRequest request, StreamObserver<DaemonStatus> reply) {
    if (request.getAgent().isEmpty()) {
      actThenReport(reply, () -> daemon().setVolume(request.getVolume()));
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

  /** Adds the rules that use each sound, since only the agent knows them. */
  @Override
  public void listSounds(ListSoundsRequest request, StreamObserver<SoundList> reply) {
    answer(
        reply,
        () -> {
          SoundList.Builder list = catalog().list().toBuilder();
          configurator
              .policy()
              .rules()
              .fixedSounds()
              .forEach((sound, rule) -> noteUse(list, sound, rule));
          return list.build();
        });
  }

  private static void noteUse(SoundList.Builder list, String sound, Rule rule) {
    for (SoundInfo.Builder known : list.getSoundsBuilderList()) {
      String withoutSuffix = known.getName().replaceFirst("\\.\\w+$", "");
      if (known.getPath().equals(sound)
          || known.getName().equalsIgnoreCase(sound)
          || withoutSuffix.equalsIgnoreCase(sound)) {
        known.addUsedBy(Text.lastPart(rule.place()));
        return;
      }
    }
  }

  @Override
  public void listAgents(ListAgentsRequest request, StreamObserver<AgentList> reply) {
    answer(reply, () -> daemon().pairedAgents());
  }

  @Override
  public void listInvitations(
      ListInvitationsRequest request, StreamObserver<InvitationList> reply) {
    answer(reply, () -> daemon().invitations());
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
          daemon().revoke(request);
          return daemon().pairedAgents();
        });
  }

  private EmbeddedDaemon daemon() {
    return configurator.speakers().daemon();
  }

  /** For the calls that only a room's daemon can answer. */
  private static void refuse(StreamObserver<?> reply) {
    reply.onError(
        Status.FAILED_PRECONDITION
            .withDescription(
                "this agent takes no bells from the network, so nothing pairs with it; run soundd --listen 0.0.0.0")
            .asRuntimeException());
  }
}
