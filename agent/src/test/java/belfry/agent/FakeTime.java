package belfry.agent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Owner;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** An event loop on the test's own thread, with a clock and timers that the test moves. */
public final class FakeTime implements Clock, Owner {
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
  public void check() {}

  @Override
  public void execute(Runnable task) {
    task.run();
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
