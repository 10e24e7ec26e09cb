package belfry.agent.jobs.view;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Stamp;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.Jobs;
import belfry.agent.jobs.Notice;
import belfry.agent.jobs.State;
import belfry.common.Owner;
import belfry.v1.BellOutcome;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Rings each unanswered question again, a few times. The event loop owns it. */
public final class Reminders {
  /** The bell name that a reminder has in rules and in the history. */
  public static final String NAME = "Reminder";

  private static final int TIMES = 3;

  /** A question's next reminder. A change in any part of it starts the wait afresh. */
  private record Next(Stamp question, int given, long seconds) {}

  private final JobBoard board;
  private final LongSupplier seconds;
  private final BiConsumer<Bell, Consumer<BellOutcome>> ring;
  private final Owner loop;

  /** The task that cancels each one's timer. */
  private final Map<Next, Runnable> timers = new HashMap<>();

  /** {@code seconds} gives the time between reminders, or 0 for none. */
  public Reminders(
      JobBoard board,
      LongSupplier seconds,
      BiConsumer<Bell, Consumer<BellOutcome>> ring,
      Owner loop) {
    this.board = board;
    this.seconds = seconds;
    this.ring = ring;
    this.loop = loop;
  }

  /** Also call it after a reload, which may have changed the time between reminders. */
  public void follow(Jobs jobs) {
    loop.check();
    long gap = seconds.getAsLong();
    Map<Next, Runnable> unwanted = new HashMap<>(timers);
    for (Job job : jobs.waiting()) {
      Notice notice = job.shown();
      // While a call or do-not-disturb holds a question, its reminders wait.
      if (gap != 0
          && job.state() == State.ATTENTION
          && notice.reminders() < TIMES
          && !notice.isHeld()) {
        Next next = new Next(notice.bell().stamp(), notice.reminders(), gap);
        if (unwanted.remove(next) == null) {
          timers.put(next, loop.after(SECONDS.toMillis(gap), () -> remind(job.key(), next)));
        }
      }
    }
    unwanted.values().forEach(Runnable::run);
    timers.keySet().removeAll(unwanted.keySet());
  }

  private void remind(String key, Next next) {
    Optional<Job> job = board.jobs().find(key);
    if (job.isPresent() && timers.containsKey(next)) {
      ring.accept(
          job.get().bell(),
          outcome ->
              board.apply(new JobEvent.Reminded(next.question(), next.given() + 1, outcome)));
    }
  }
}
