package belfry.common;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** A network thread that is the test's own, with a clock and timers that the test moves. */
public final class FakeNetwork implements Clock, Owner {
  private record Timer(long due, long order, Runnable task) {}

  private final Thread thread = Thread.currentThread();
  private final Queue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::order));
  private long millis;
  private long scheduled;

  public void pass(long more) {
    long end = millis + more;
    while (!timers.isEmpty() && timers.peek().due() <= end) {
      Timer next = timers.remove();
      millis = next.due();
      next.task().run();
    }
    millis = end;
  }

  public int timers() {
    return timers.size();
  }

  @Override
  public void check() {
    Owner.require(Thread.currentThread() == thread, "the network thread");
  }

  @Override
  public void execute(Runnable task) {
    task.run();
  }

  @Override
  public Runnable after(long delay, Runnable task) {
    Timer timer = new Timer(millis + delay, scheduled++, task);
    timers.add(timer);
    return () -> timers.remove(timer);
  }

  @Override
  public long nanos() {
    return MILLISECONDS.toNanos(millis);
  }

  @Override
  public long epochMillis() {
    return millis;
  }
}
