package belfry.agent.capture;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.posix.Poller;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/** The capture thread's sleep, its timers, and the tasks that other threads leave for it. */
public final class CaptureLoop implements Executor {
  private record Timer(long dueNanos, Runnable task) {}

  private final Poller poller = new Poller();
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final List<Timer> timers = new ArrayList<>();
  private volatile boolean stopped;

  /** From any thread. */
  @Override
  public void execute(Runnable task) {
    tasks.add(task);
    poller.wake();
  }

  /** From any thread. */
  public void stop() {
    stopped = true;
    poller.wake();
  }

  public boolean isStopped() {
    return stopped;
  }

  public void after(int millis, Runnable task) {
    timers.add(new Timer(System.nanoTime() + MILLISECONDS.toNanos(millis), task));
  }

  /** Timers belong to a display, and must not outlive it. */
  public void cancelTimers() {
    timers.clear();
  }

  public void runWhatIsDue() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
    for (int i = timers.size() - 1; i >= 0; i--) {
      if (timers.get(i).dueNanos() <= System.nanoTime()) {
        timers.remove(i).task().run();
      }
    }
  }

  /** Sleeps until a descriptor is readable, or something is due. */
  public void sleep(int... descriptors) {
    long soonest = Long.MAX_VALUE;
    for (Timer timer : timers) {
      soonest = Math.min(soonest, timer.dueNanos() - System.nanoTime());
    }
    poller.await(
        timers.isEmpty() ? -1 : soonest <= 0 ? 0 : (int) NANOSECONDS.toMillis(soonest) + 1,
        descriptors);
  }
}
