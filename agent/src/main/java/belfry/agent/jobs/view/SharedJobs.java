package belfry.agent.jobs.view;

import belfry.agent.bell.Bell;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.Jobs;
import belfry.common.Owner;
import belfry.common.bell.JobList;
import belfry.v1.BellEvent;
import belfry.v1.ListedJob;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * A seat's jobs at one moment, for a page in this process or a daemon's. Nothing is converted
 * unless a page asks.
 */
public final class SharedJobs implements JobList {
  private final Jobs jobs;
  private final Function<Bell, BellEvent> describe;
  private final JobBoard board;
  private final Owner loop;

  /** It is made on the event loop. */
  public SharedJobs(JobBoard board, Function<Bell, BellEvent> describe, Owner loop) {
    jobs = board.jobs();
    this.board = board;
    this.describe = describe;
    this.loop = loop;
  }

  @Override
  public List<ListedJob> jobs() {
    return jobs.listed().stream().map(this::listed).toList();
  }

  @Override
  public void dismiss(String agent, long id) {
    loop.execute(
        () ->
            board.jobs().listed().stream()
                .filter(job -> idOf(job) == id)
                .forEach(job -> board.apply(job.key(), JobEvent.What.DISMISSED)));
  }

  private ListedJob listed(Job job) {
    return ListedJob.newBuilder()
        .setId(idOf(job))
        .setState(job.state().word())
        .setUnixMillis(job.shown().epochMillis())
        .setBell(describe.apply(job.bell()))
        .setWants(job.bell().wants())
        .build();
  }

  /** A new question has a new id, so a click that was meant for the last one cannot dismiss it. */
  private static long idOf(Job job) {
    long keyAndState = Objects.hash(job.key(), job.state().word());
    return (keyAndState << Integer.SIZE) ^ job.shown().epochMillis();
  }
}
