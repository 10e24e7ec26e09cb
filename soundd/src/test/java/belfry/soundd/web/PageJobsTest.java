package belfry.soundd.web;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.JobList;
import belfry.soundd.LocalDaemon;
import belfry.v1.AgentInfo;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.DaemonMessage;
import belfry.v1.HookReport;
import belfry.v1.ListAgentsRequest;
import belfry.v1.ListedJob;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A room's page shows the jobs that its agents send. */
class PageJobsTest extends WithPage {
  private final BlockingQueue<DaemonMessage> replies = new LinkedBlockingQueue<>();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void agentIsAskedForJobsOnlyWhileAPageIsServed(boolean isServed) throws Exception {
    daemon.start(isServed ? new String[] {"--web", address} : new String[0]);
    daemon.stream("tower", replies::add);
    assertThat(replies.poll(30, SECONDS).getServesPage()).isEqualTo(isServed);
  }

  @Test
  void questionComesBeforeALaterFailureOfAnotherMachine() throws Exception {
    serve();
    FakePage page = open(link());
    join("tower").onNext(job(1, "attention", "claude", 60_000));
    StreamObserver<AgentMessage> laptop = join("laptop");
    laptop.onNext(job(1, "working", "codex", 0));
    laptop.onNext(job(2, "failed", "make", 0));
    awaitJobs(page, "claude needs attention", "make failed", "codex working");
  }

  @Test
  void jobOfAnAgentThatHasGoneStaysUntilItIsBack() throws Exception {
    serve();
    FakePage page = open(link());
    StreamObserver<AgentMessage> tower = join("tower");
    tower.onNext(job(1, "attention", "claude", 0));
    tower.onNext(job(2, "failed", "make", 0));
    tower.onNext(AgentMessage.newBuilder().setEndedJob(1).build());
    awaitJobs(page, "make failed");
    tower.onCompleted();
    LocalDaemon.await("the mark", () -> page.next("jobs").toString().contains("is away"));
    join("tower");
    awaitJobs(page);
  }

  @Test
  void onlyTheOwnersDismissalReachesTheAgent() throws Exception {
    serve();
    join("tower").onNext(job(1, "failed", "make", 0));
    FakePage viewer = open(viewLink());
    awaitJobs(viewer, "make failed");
    viewer.send("{type: dismiss, machine: 'unpaired:tower', id: '1'}");
    assertThat(viewer.next("notice").toString()).contains("can only look");
    open(link()).send("{type: dismiss, machine: 'unpaired:tower', id: 'ff'}");
    LocalDaemon.await("a dismissal", () -> replies.stream().anyMatch(DaemonMessage::hasDismissJob));
    assertThat(replies)
        .filteredOn(DaemonMessage::hasDismissJob)
        .extracting(DaemonMessage::getDismissJob)
        .containsExactly(0xffL);
  }

  @Test
  void oneStreamHasALimitOfJobs() throws Exception {
    serve();
    StreamObserver<AgentMessage> tower = join("tower");
    for (int id = 0; id < 2 * JobList.MAX_JOBS; id++) {
      tower.onNext(job(id, "done", "make", 0));
    }
    tower.onNext(job(0, "failed", "make", 0));
    FakePage page = open(link());
    LocalDaemon.await(
        "the limit", () -> page.next("jobs").toString().matches(".*make failed.*\"total\":128.*"));
  }

  @Test
  void failureThatAScriptRangStaysUntilItsCommandPasses() throws Exception {
    serve();
    FakePage page = open(link());
    daemon.ring(BellEvent.newBuilder().setCommand("make").setKind("failed").setGain(0));
    daemon.ring(BellEvent.newBuilder().setCommand("ls").setKind("done").setGain(0));
    awaitJobs(page, "make failed");
    daemon.ring(BellEvent.newBuilder().setCommand("make").setKind("done").setGain(0));
    awaitJobs(page);
  }

  @Test
  void questionOfAHookWithNoAgentIsEndedOnlyByItsAsker() throws Exception {
    serve();
    FakePage page = open(link());
    HookReport asker = HookReport.newBuilder().setCommand("claude").setPid(7).build();
    daemon.report(asker.toBuilder().setCause(HookReport.Cause.CAUSE_NEWS).setKind("attention"));
    daemon.report(
        asker.toBuilder().setCause(HookReport.Cause.CAUSE_NEWS).setKind("failed").setPid(8));
    awaitJobs(page, "claude needs attention", "claude failed");
    daemon.report(asker.toBuilder().setCause(HookReport.Cause.CAUSE_PROMPT));
    awaitJobs(page);
  }

  @Test
  void agentThatStopsAnsweringIsAwayUntilItAnswersAgain() throws Exception {
    serve();
    StreamObserver<AgentMessage> tower = join("tower");
    daemon.stream("script", reply -> {});
    LocalDaemon.await("both", () -> connected().size() == 2);
    LocalDaemon.await("tower to be away", () -> connected().equals(List.of("unpaired:script")));
    tower.onNext(AgentMessage.newBuilder().setStillHere(true).build());
    LocalDaemon.await("tower to be back", () -> connected().size() == 2);
  }

  private List<String> connected() {
    return daemon
        .control()
        .listAgents(ListAgentsRequest.getDefaultInstance())
        .getAgentsList()
        .stream()
        .filter(agent -> agent.getDisplaysCount() > 0)
        .map(AgentInfo::getName)
        .toList();
  }

  private StreamObserver<AgentMessage> join(String host) {
    StreamObserver<AgentMessage> stream = daemon.stream(host, replies::add);
    stream.onNext(AgentMessage.newBuilder().setStillHere(true).build());
    return stream;
  }

  private static AgentMessage job(long id, String state, String command, long ageMillis) {
    ListedJob.Builder job =
        ListedJob.newBuilder().setId(id).setState(state).setAgeMillis(ageMillis);
    job.getBellBuilder().setCommand(command).setKind(state);
    return AgentMessage.newBuilder().setJob(job).build();
  }

  private static void awaitJobs(FakePage page, String... phrases) throws Exception {
    LocalDaemon.await(
        List.of(phrases).toString(),
        () ->
            page.next("jobs").getAsJsonObject().getAsJsonArray("rows").asList().stream()
                .map(row -> row.getAsJsonObject().get("phrase").getAsString())
                .toList()
                .equals(List.of(phrases)));
  }
}
