package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Stamp;
import belfry.common.Text;
import belfry.common.bell.JobList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * All of a seat's jobs, the most urgent first and then the newest. {@link #after} is the one
 * function that changes them, and it has no effects.
 *
 * @param taken the ids of the latest reports, since belfry-ring may send one again
 */
public record Jobs(List<Job> all, List<String> taken) {
  public static final Jobs NONE = new Jobs(List.of(), List.of());

  /** Past this, the least urgent job is dropped. */
  static final int MAX_JOBS = JobList.MAX_JOBS;

  private static final int MAX_TAKEN = 256;

  private static final Comparator<Job> BY_URGENCY =
      Comparator.comparing(Job::state)
          .thenComparing(job -> job.shown().epochMillis(), Comparator.reverseOrder());

  /** The jobs after an event, and the bell that is to ring for it. */
  public record Change(Jobs jobs, Optional<Bell> ring) {}

  public List<Job> waiting() {
    return all.stream().filter(job -> job.state().waits()).toList();
  }

  /** Those that wait, and then those that are working. */
  public List<Job> listed() {
    return all.stream().filter(job -> job.state() != State.IDLE).toList();
  }

  public Optional<Job> find(String key) {
    return all.stream().filter(job -> job.key().equals(key)).findFirst();
  }

  public Change after(JobEvent event) {
    if (event instanceof JobEvent.Reported report) {
      return report.bell().isNews() ? afterNews(report) : quietly(afterBeep(report));
    } else if (event instanceof JobEvent.Happened happened) {
      return quietly(afterHappening(happened.key(), happened.what()));
    } else if (event instanceof JobEvent.Moved moved) {
      return quietly(changing(moved.key(), job -> job.at(moved.place())));
    } else if (event instanceof JobEvent.Ignored ignored) {
      return quietly(changingNotice(ignored.stamp(), Notice::seen));
    } else if (event instanceof JobEvent.Sounded sounded) {
      return quietly(changingNotice(sounded.stamp(), it -> it.sounded(sounded.outcome())));
    } else if (event instanceof JobEvent.Reminded reminded) {
      return quietly(
          changingNotice(
              reminded.stamp(), it -> it.reminded(reminded.number(), reminded.outcome())));
    } else if (event instanceof JobEvent.Restored restored) {
      Stream<Job> missing = restored.jobs().stream().filter(job -> find(job.key()).isEmpty());
      return quietly(of(Stream.concat(all.stream(), missing)));
    } else if (event instanceof JobEvent.CaughtUp) {
      return quietly(of(all.stream().map(job -> job.withEachNotice(Notice::madeUpFor))));
    }
    throw new IllegalArgumentException("an event with no rule: " + event);
  }

  private Change afterNews(JobEvent.Reported report) {
    Bell bell = report.bell();
    String id = Text.cut(bell.hook().getHost() + " " + bell.hook().getId());
    if (taken.contains(id)) {
      return quietly(this);
    }
    Jobs live = of(all.stream().filter(job -> !job.isForgettable(report.epochMillis())));
    Jobs noted = bell.hook().getId().isEmpty() ? live : live.taking(id);
    if (!bell.isFromASession()) {
      return new Change(noted.with(lastCommand(report)), Optional.of(bell));
    }
    Job job = find(bell.jobKey()).orElse(Job.startedBy(bell, report.epochMillis()));
    SessionEvents.Result result = SessionEvents.apply(job, report);
    return new Change(noted.with(result.job()), result.ring());
  }

  /** A beep says less than any news, so it is listed only where none waits. */
  private Jobs afterBeep(JobEvent.Reported report) {
    Bell beep = report.bell();
    for (Job job : waiting()) {
      boolean isHere = job.key().equals(beep.jobKey()) || beep.place().mayBe(job.place());
      if (isHere && job.shown().bell().isNews()) {
        return this;
      }
    }
    return with(lastCommand(report));
  }

  private static Job lastCommand(JobEvent.Reported report) {
    Bell bell = report.bell();
    Job job = Job.startedBy(bell, report.epochMillis());
    Notice notice = new Notice(State.of(bell.work().kind()), bell, report.epochMillis());
    return notice.state() == State.ATTENTION ? job.asking(notice) : job.withTurn(notice);
  }

  private Jobs afterHappening(String key, JobEvent.What what) {
    return switch (what) {
      case SEEN -> changing(key, job -> job.questions().isEmpty() ? job.seen() : job);
      case KEY -> changing(key, job -> job.isEndedByKeys() ? job.answeringAll().seen() : job);
      case DISMISSED -> changing(key, job -> job.withEachNotice(Notice::idle));
      case PROCESS_ENDED -> changing(key, Job::orphaned);
      case PLACE_CLOSED ->
          find(key).filter(Job::outlastsItsLogin).isPresent()
              ? changing(key, Job::loggedOut)
              : of(without(key));
    };
  }

  private Jobs changing(String key, UnaryOperator<Job> change) {
    return of(all.stream().map(job -> job.key().equals(key) ? change.apply(job) : job));
  }

  private Jobs changingNotice(Stamp stamp, UnaryOperator<Notice> change) {
    UnaryOperator<Notice> ifMeant = it -> it.bell().stamp().equals(stamp) ? change.apply(it) : it;
    return of(all.stream().map(job -> job.withEachNotice(ifMeant)));
  }

  private Jobs with(Job job) {
    return of(Stream.concat(Stream.of(job), without(job.key())));
  }

  private Stream<Job> without(String key) {
    return all.stream().filter(job -> !job.key().equals(key));
  }

  private Jobs taking(String id) {
    return new Jobs(all, Stream.concat(Stream.of(id), taken.stream()).limit(MAX_TAKEN).toList());
  }

  private Jobs of(Stream<Job> jobs) {
    Stream<Job> kept = jobs.filter(job -> job.state() != State.IDLE || job.session().isPresent());
    return new Jobs(kept.sorted(BY_URGENCY).limit(MAX_JOBS).toList(), taken);
  }

  private static Change quietly(Jobs jobs) {
    return new Change(jobs, Optional.empty());
  }
}
