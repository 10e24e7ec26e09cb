package belfry.agent.jobs.view;

import belfry.agent.bell.Bell;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.Jobs;
import belfry.common.Owner;
import belfry.v1.BellOutcome;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Rings once for the news that went unheard, when the call, do-not-disturb or lost link has ended.
 * None of those announces its end, so we ask, but only while such news waits. The event loop owns
 * it.
 */
public final class CatchUp {
  private static final int ASK_MILLIS = 2000;

  /** Asking may start a program, so after this many times we ask less often. */
  private static final int QUICK_ASKS = 60;

  private static final int SLOW_ASK_MILLIS = 10_000;

  private final JobBoard board;
  private final Consumer<Consumer<Boolean>> askIfAudible;
  private final BiConsumer<Bell, Consumer<BellOutcome>> ring;
  private final Owner loop;
  private boolean isAsking;
  private int asks;

  /** Both {@code askIfAudible} and {@code ring} answer on the event loop. */
  public CatchUp(
      JobBoard board,
      Consumer<Consumer<Boolean>> askIfAudible,
      BiConsumer<Bell, Consumer<BellOutcome>> ring,
      Owner loop) {
    this.board = board;
    this.askIfAudible = askIfAudible;
    this.ring = ring;
    this.loop = loop;
  }

  public void follow(Jobs jobs) {
    loop.check();
    if (mostUrgentOwed(jobs).isEmpty()) {
      asks = 0;
    } else if (!isAsking) {
      isAsking = true;
      asks++;
      loop.after(
          asks <= QUICK_ASKS ? ASK_MILLIS : SLOW_ASK_MILLIS,
          () -> askIfAudible.accept(this::answered));
    }
  }

  private void answered(boolean isAudible) {
    Optional<Job> owed = mostUrgentOwed(board.jobs());
    if (isAudible && owed.isPresent()) {
      Bell bell = owed.get().bell();
      board.apply(new JobEvent.CaughtUp());
      ring.accept(bell, outcome -> board.apply(new JobEvent.Sounded(bell.stamp(), outcome)));
    }
    isAsking = false;
    follow(board.jobs());
  }

  private static Optional<Job> mostUrgentOwed(Jobs jobs) {
    return jobs.waiting().stream().filter(job -> job.shown().isOwed()).findFirst();
  }
}
