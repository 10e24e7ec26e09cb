package belfry.agent;

import belfry.agent.bell.Bell;
import belfry.agent.identify.place.Visits;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.Jobs;
import belfry.agent.jobs.Tour;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.v1.FocusReply;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/**
 * What the user asks of the jobs, through bellctl or a click on a notification. A position is a
 * line of {@code bellctl waiting --all}, counting from 1. The methods block, so they must not run
 * on the event loop.
 */
final class JobCommands {
  private final JobBoard board;
  private final Supplier<Jobs> refreshed;
  private final Visits visits;
  private final Tour tour;
  private final Owner loop;

  /** {@code refreshed} looks at the jobs' places, and returns the jobs after that. */
  JobCommands(JobBoard board, Supplier<Jobs> refreshed, Visits visits, Owner loop, Clock clock) {
    this.board = board;
    this.refreshed = refreshed;
    this.visits = visits;
    this.loop = loop;
    tour = new Tour(clock);
  }

  List<Job> list(boolean withWorking) {
    Jobs jobs = refreshed.get();
    return withWorking ? jobs.listed() : jobs.waiting();
  }

  /** Position 0 takes the next job in turn. */
  FocusReply focus(int position) {
    Jobs jobs = openJobs();
    Job job = position == 0 ? loop.call(() -> tour.next(someWaiting(jobs))) : at(position, jobs);
    if (!job.place().isKnown()) {
      loop.execute(() -> board.apply(job.key(), JobEvent.What.DISMISSED));
      throw new Failure(who(job) + " rang from no terminal or window, so there is nowhere to go");
    }
    Visits.Result visit = visit(job.key(), job.bell());
    return FocusReply.newBuilder()
        .setWho(who(job))
        .setNote(visit.advice())
        .setArrived(visit.arrived())
        .build();
  }

  /** For a click on a notification, whose bell need not be a job. */
  void goTo(Bell bell) {
    Optional<Job> job = loop.call(() -> board.jobs().find(bell.jobKey()));
    visit(bell.jobKey(), job.map(Job::bell).orElse(bell));
  }

  /** Position 0 takes the first that waits. Returns the jobs that it took off the list. */
  List<Job> dismiss(int position, boolean all) {
    return loop.call(
        () -> {
          Jobs jobs = board.jobs();
          List<Job> chosen = jobs.listed();
          if (!all) {
            chosen = List.of(position == 0 ? someWaiting(jobs).get(0) : at(position, jobs));
          }
          chosen.forEach(job -> board.apply(job.key(), JobEvent.What.DISMISSED));
          return chosen;
        });
  }

  /**
   * Asking every multiplexer would delay the move. A job ends by itself when its tty closes, so
   * they are asked only if some pane's tty is not known.
   */
  private Jobs openJobs() {
    Jobs jobs = loop.call(board::jobs);
    for (Job job : jobs.listed()) {
      if (job.place().pane().isPresent() && !job.place().tty().isKnown()) {
        return refreshed.get();
      }
    }
    return jobs;
  }

  private Visits.Result visit(String key, Bell bell) {
    Visits.Result visit = FarPane.after(visits.goTo(bell.place()), bell);
    if (visit.arrived()) {
      loop.execute(() -> board.apply(key, JobEvent.What.SEEN));
    }
    noteTheMove();
    return visit;
  }

  /**
   * The move must be known before the user's next key, or that would be taken for a focus report.
   * The caller need not wait for that.
   */
  private void noteTheMove() {
    Runnable look =
        () -> {
          var unused = refreshed.get();
        };
    try {
      Pools.WORK.execute(look);
    } catch (RejectedExecutionException busy) {
      look.run();
    }
  }

  private static List<Job> someWaiting(Jobs jobs) {
    if (jobs.waiting().isEmpty()) {
      throw new Failure("nothing has rung unseen");
    }
    return jobs.waiting();
  }

  private static Job at(int position, Jobs jobs) {
    List<Job> listed = jobs.listed();
    if (position < 1 || position > listed.size()) {
      throw new Failure("the list ends at " + listed.size() + "; see bellctl waiting --all");
    }
    return listed.get(position - 1);
  }

  /** Such as {@code make in XTerm}, or whichever half of that is known. */
  private static String who(Job job) {
    String className = job.bell().program().className();
    String where = className.isEmpty() ? job.place().label() : className;
    String command = job.bell().work().command();
    return command.isEmpty() || where.isEmpty() ? command + where : command + " in " + where;
  }
}
