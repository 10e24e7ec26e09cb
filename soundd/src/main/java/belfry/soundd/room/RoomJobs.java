package belfry.soundd.room;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import belfry.common.Clock;
import belfry.common.Owner;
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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The jobs of a whole room, for its page. Each agent sends its own. A question is still open when
 * its machine's link drops, so the jobs of an agent that has gone stay for a while, marked as away.
 * The network thread owns them.
 */
final class RoomJobs implements JobList, AgentStreams.PageSide<ConnectedAgent> {
  /** Further jobs are not shown, so that the agents cannot fill the daemon's memory. */
  private static final int MAX_IN_ROOM = 10_000;

  /** An agent that has missed this many heartbeats is shown as away. */
  private static final int MISSED_BEATS = 4;

  private static final long AWAY_MILLIS = MINUTES.toMillis(10);

  private static final Set<Cause> ANSWERS =
      EnumSet.of(
          Cause.CAUSE_PROMPT, Cause.CAUSE_TOOL_END, Cause.CAUSE_ANSWER, Cause.CAUSE_QUIET_END);

  private final AgentStreams<ConnectedAgent> streams;
  private final JobsPage page;
  private final Owner network;
  private final Clock clock;
  private final Map<ConnectedAgent, Map<Long, ListedJob>> byAgent = new HashMap<>();

  /** The latest stream of each seat that shares its jobs, by {@link #seatOf}. */
  private final Map<String, ConnectedAgent> bySeat = new HashMap<>();

  /** The agents that have gone and left jobs behind. */
  private final Set<ConnectedAgent> gone = new HashSet<>();

  private final AgentlessJobs agentless = new AgentlessJobs();
  private int count;

  RoomJobs(AgentStreams<ConnectedAgent> streams, JobsPage page, Owner network, Clock clock) {
    this.network = network;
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
      case STILL_HERE -> answered(agent);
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
    change(agent, jobs -> jobs.values().removeIf(job -> job.getState().equals("working")));
    // If the seat has a newer stream, that has sent the same jobs again.
    if (byAgent.containsKey(agent) && agent.equals(bySeat.get(seatOf(agent)))) {
      gone.add(agent);
      network.after(AWAY_MILLIS, () -> forget(agent));
    } else {
      forget(agent);
    }
  }

  private void answered(ConnectedAgent agent) {
    agent.answered(clock.nanos());
    ConnectedAgent earlier = bySeat.put(seatOf(agent), agent);
    if (earlier != null && gone.contains(earlier)) {
      forget(earlier);
    }
  }

  private void forget(ConnectedAgent agent) {
    gone.remove(agent);
    bySeat.remove(seatOf(agent), agent);
    change(agent, Map::clear);
  }

  private static String seatOf(ConnectedAgent agent) {
    return agent.caller.name() + " " + agent.caller.display();
  }

  private boolean isAway(ConnectedAgent agent) {
    return gone.contains(agent) || isFrozen(agent);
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
        (agent, jobs) -> {
          for (ListedJob job : jobs.values()) {
            all.add(job.toBuilder().setAgent(agent.caller.name()).setIsAway(isAway(agent)).build());
          }
        });
    return all;
  }

  @Override
  public void dismiss(String name, long id) {
    if (agentless.dismiss(id)) {
      page.showJobs(this);
    }
    // An agent that is away cannot be told, so its job is only taken off the page.
    List.copyOf(byAgent.keySet()).stream()
        .filter(agent -> agent.caller.name().equals(name) && isAway(agent))
        .forEach(agent -> change(agent, jobs -> jobs.remove(id)));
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
