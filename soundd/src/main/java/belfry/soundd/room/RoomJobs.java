package belfry.soundd.room;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.bell.JobList;
import belfry.common.bell.ReportedBell;
import belfry.common.rpc.AgentStream;
import belfry.common.rpc.AgentStreams;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.HookReport;
import belfry.v1.HookReport.Cause;
import belfry.v1.ListedJob;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The jobs of a whole room, for its page. Each agent sends its own, and they end with its stream.
 * The network thread owns them.
 */
final class RoomJobs implements JobList, AgentStreams.PageSide<ConnectedAgent> {
  /** Further jobs are not shown, so that the agents cannot fill the daemon's memory. */
  private static final int MAX_IN_ROOM = 10_000;

  /** An agent that has missed this many heartbeats is shown as away. */
  private static final int MISSED_BEATS = 4;

  private static final Set<Cause> ANSWERS =
      EnumSet.of(
          Cause.CAUSE_PROMPT, Cause.CAUSE_TOOL_END, Cause.CAUSE_ANSWER, Cause.CAUSE_QUIET_END);

  private final AgentStreams<ConnectedAgent> streams;
  private final JobsPage page;
  private final Clock clock;
  private final Map<ConnectedAgent, Map<Long, ListedJob>> byAgent = new HashMap<>();
  private final AgentlessJobs agentless = new AgentlessJobs();
  private int count;

  RoomJobs(AgentStreams<ConnectedAgent> streams, JobsPage page, Clock clock) {
    this.streams = streams;
    this.page = page;
    this.clock = clock;
  }

  @Override
  public boolean isServed() {
    return page.isServed();
  }

  @Override
  public void take(ConnectedAgent agent, AgentMessage message) {
    switch (message.getKindCase()) {
      case JOB -> put(agent, message.getJob());
      case ENDED_JOB -> change(agent, jobs -> jobs.remove(message.getEndedJob()));
      case STILL_HERE -> agent.answered(clock.nanos());
      default -> {}
    }
  }

  /** Takes a bell that has just come, in case its sender keeps no jobs. */
  void rang(ConnectedAgent agent, BellEvent bell) {
    if (isServed()
        && !agent.sharesItsJobs()
        && agentless.take(agent.caller.name(), bell, clock.epochMillis())) {
      page.showJobs(this);
    }
  }

  /** Takes a coding agent's event that rings nothing, from a hook that has no agent. */
  void reported(ConnectedAgent agent, HookReport report) {
    if (ANSWERS.contains(report.getCause())) {
      agentless.end(agent.caller.name(), ReportedBell.of(report));
      page.showJobs(this);
    }
  }

  void left(ConnectedAgent agent) {
    change(agent, Map::clear);
  }

  /**
   * Whether the agent has stopped answering, though its stream is open. Any thread may ask. Agents
   * answer only while a page is served.
   */
  boolean isFrozen(ConnectedAgent agent) {
    long limit = MILLISECONDS.toNanos(MISSED_BEATS * (long) streams.beatMillis());
    return isServed() && agent.silentNanos(clock.nanos()) > limit;
  }

  @Override
  public List<ListedJob> jobs() {
    List<ListedJob> all = new ArrayList<>(agentless.jobs());
    byAgent.forEach(
        (agent, jobs) ->
            jobs.values()
                .forEach(job -> all.add(job.toBuilder().setAgent(agent.caller.name()).build())));
    return all;
  }

  @Override
  public void dismiss(String name, long id) {
    if (agentless.dismiss(id)) {
      page.showJobs(this);
    }
    for (AgentStream<ConnectedAgent> stream : streams.all()) {
      ConnectedAgent agent = stream.sink();
      if (agent != null && agent.caller.name().equals(name)) {
        stream.dismissJob(id);
      }
    }
  }

  private void put(ConnectedAgent agent, ListedJob sent) {
    if (!STATES.contains(sent.getState()) || sent.getSerializedSize() > MAX_BYTES) {
      return;
    }
    ListedJob job =
        sent.toBuilder().setUnixMillis(clock.epochMillis() - sent.getAgeMillis()).build();
    change(
        agent,
        jobs -> {
          boolean hasRoom = jobs.size() < MAX_JOBS && count < MAX_IN_ROOM;
          if (hasRoom || jobs.containsKey(job.getId())) {
            jobs.put(job.getId(), job);
          }
        });
  }

  private void change(ConnectedAgent agent, Consumer<Map<Long, ListedJob>> change) {
    Map<Long, ListedJob> jobs = byAgent.computeIfAbsent(agent, unused -> new HashMap<>());
    int before = jobs.size();
    change.accept(jobs);
    count += jobs.size() - before;
    if (jobs.isEmpty()) {
      byAgent.remove(agent);
    }
    page.showJobs(this);
  }
}
