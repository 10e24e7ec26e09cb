package belfry.agent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** A clock and its timers, which the test moves. */
public final class FakeTime implements Clock, Scheduler {
  private final Map<Runnable, Long> due = new IdentityHashMap<>();
  private long millis;

  public void pass(long more) {
    millis += more;
    for (Runnable task : List.copyOf(due.keySet())) {
      if (due.getOrDefault(task, Long.MAX_VALUE) <= millis) {
        due.remove(task);
        task.run();
      }
    }
  }

  public int timers() {
    return due.size();
  }

  @Override
  public long nanos() {
    return MILLISECONDS.toNanos(millis);
  }

  @Override
  public long epochMillis() {
    return millis;
  }

  @Override
  public Runnable after(long delay, Runnable task) {
    due.put(task, millis + delay);
    return () -> due.remove(task);
  }
}
