package belfry.agent.jobs.watch;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.Jobs;
import belfry.agent.jobs.SessionMemory;
import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.posix.ProcessEnd;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Tells the jobs when a coding agent's process ends, however it ends. The event loop owns it. */
public final class ProcessWatch implements Source {
  private final JobBoard board;
  private final EventLoop loop;
  private final Map<Integer, ProcessEnd> watched = new HashMap<>();

  public ProcessWatch(JobBoard board, EventLoop loop) {
    this.board = board;
    this.loop = loop;
  }

  public void follow(Jobs jobs) {
    Set<Integer> pids = jobs.all().stream().map(ProcessWatch::pidOf).collect(toSet());
    pids.remove(0);
    if (pids.equals(watched.keySet())) {
      return;
    }
    for (int pid : Set.copyOf(watched.keySet())) {
      if (!pids.contains(pid)) {
        requireNonNull(watched.remove(pid)).close();
      }
    }
    pids.forEach(pid -> watched.computeIfAbsent(pid, ProcessEnd::new));
    loop.remove(this);
    if (!watched.isEmpty()) {
      loop.add(this);
    }
  }

  @Override
  public boolean step() {
    for (Map.Entry<Integer, ProcessEnd> process : watched.entrySet()) {
      if (process.getValue().hasCome()) {
        ended(process.getKey());
        return true;
      }
    }
    return false;
  }

  @Override
  public int[] descriptors() {
    return watched.values().stream().mapToInt(ProcessEnd::descriptor).toArray();
  }

  private void ended(int pid) {
    for (Job job : board.jobs().all()) {
      if (pidOf(job) == pid) {
        board.apply(job.key(), JobEvent.What.PROCESS_ENDED);
      }
    }
    follow(board.jobs());
  }

  private static int pidOf(Job job) {
    return job.session().map(SessionMemory::pid).orElse(0);
  }
}
