package belfry.agent.jobs;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.bell.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Holds a seat's jobs, and tells their watchers and views of each change. The event loop owns it.
 */
public final class JobBoard {
  /**
   * The followers learn of a change this much later, so that their work does not delay its sound.
   */
  private static final int DELAY_MILLIS = 20;

  private final Predicate<Bell> isInView;
  private final Owner loop;
  private final Clock clock;
  private final List<Consumer<Jobs>> followers = new ArrayList<>();

  /** The keys of the jobs that have rung since the followers were last told. */
  private final Set<String> rung = new HashSet<>();

  private Jobs jobs = Jobs.NONE;
  private Jobs published = Jobs.NONE;
  private boolean isDue;

  public JobBoard(Predicate<Bell> isInView, Owner loop, Clock clock) {
    this.isInView = isInView;
    this.loop = loop;
    this.clock = clock;
  }

  /** {@code follower} gets the jobs after each change. */
  public void follow(Consumer<Jobs> follower) {
    followers.add(follower);
  }

  /** The jobs as the followers know them, brought up to date. */
  public Jobs jobs() {
    loop.check();
    publish();
    return jobs;
  }

  /** The places of this machine's coding agents that are at work. */
  public List<Place> workingPlaces() {
    loop.check();
    return jobs.all().stream()
        .filter(job -> job.state() == State.WORKING && !job.place().inner().isFar())
        .map(Job::place)
        .toList();
  }

  /** Takes an identified bell. {@code next} gets what is to ring for it, once, now or later. */
  public void take(Bell bell, Consumer<Optional<Bell>> next) {
    loop.check();
    if (bell.isNews()) {
      next.accept(report(bell));
    } else if (OwnBels.mayLeadNews(jobs, bell)) {
      loop.after(OwnBels.LEAD_MILLIS, () -> next.accept(unlessTold(bell)));
    } else {
      next.accept(unlessTold(bell));
    }
  }

  /**
   * Called once the rules have decided. News is a job already, but a beep becomes one only now, so
   * that it is not kept waiting for that.
   */
  public void rang(Bell bell, boolean isWorthAVisit) {
    if (bell.isNews() && !isWorthAVisit) {
      apply(new JobEvent.Ignored(bell.stamp()));
    } else if (!bell.isNews() && isWorthAVisit) {
      report(bell);
    }
  }

  public void apply(String key, JobEvent.What what) {
    apply(new JobEvent.Happened(key, what));
  }

  /** Returns the bell that is to ring for the event. */
  public Optional<Bell> apply(JobEvent event) {
    loop.check();
    Jobs.Change change = jobs.after(event);
    jobs = change.jobs();
    if (!isDue) {
      isDue = true;
      loop.after(
          DELAY_MILLIS,
          () -> {
            isDue = false;
            publish();
          });
    }
    return change.ring();
  }

  private Optional<Bell> report(Bell bell) {
    long ageMillis = SECONDS.toMillis(Integer.toUnsignedLong(bell.hook().getAgeSeconds()));
    boolean endsTurn = bell.isFromASession() && bell.work().kind() == Kind.DONE;
    Optional<Bell> ring =
        apply(
            new JobEvent.Reported(
                bell, clock.epochMillis() - ageMillis, endsTurn && isInView.test(bell)));
    if (ring.isPresent() || !bell.isNews()) {
      rung.add(bell.jobKey());
    }
    return ring;
  }

  private Optional<Bell> unlessTold(Bell beep) {
    boolean isTold = OwnBels.repeatsNews(jobs, beep, clock.epochMillis());
    return isTold ? Optional.empty() : Optional.of(beep);
  }

  /**
   * Tells the followers now. What rang in view is seen first, so that no view of the jobs flickers.
   */
  public void publish() {
    for (Job job : jobs.waiting()) {
      if (rung.contains(job.key()) && isInView.test(job.bell())) {
        jobs = jobs.after(new JobEvent.Happened(job.key(), JobEvent.What.SEEN)).jobs();
      }
    }
    rung.clear();
    if (!jobs.all().equals(published.all())) {
      published = jobs;
      followers.forEach(follower -> follower.accept(published));
    }
  }
}
