package belfry.agent.jobs;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Stamp;
import belfry.common.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Chooses the job that {@code bellctl focus} goes to next. A question stays listed after a visit,
 * so a repeated command must remember where it has been. The event loop owns it.
 */
public final class Tour {
  /** After a pause as long as this, the most urgent job comes first again. */
  private static final long PAUSE_NANOS = SECONDS.toNanos(30);

  private final Clock clock;
  private final Set<Stamp> visited = new HashSet<>();
  private long lastNanos;

  public Tour(Clock clock) {
    this.clock = clock;
  }

  /**
   * Jobs with no place come last, since there is nowhere to go. {@code waiting} must not be empty.
   */
  public Job next(List<Job> waiting) {
    List<Job> left = waiting.stream().filter(job -> !visited.contains(job.bell().stamp())).toList();
    if (left.isEmpty() || clock.nanos() - lastNanos > PAUSE_NANOS) {
      visited.clear();
      left = waiting;
    }
    Job next = left.stream().filter(job -> job.place().isKnown()).findFirst().orElse(left.get(0));
    visited.add(next.bell().stamp());
    lastNanos = clock.nanos();
    return next;
  }
}
