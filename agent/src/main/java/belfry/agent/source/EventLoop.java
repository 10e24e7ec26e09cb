package belfry.agent.source;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.posix.Poller;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The owner of all of a seat's state. It steps each source in turn, and runs timers and the tasks
 * that other threads hand it. The thread that makes it is the one that must run it.
 */
public final class EventLoop implements Owner {
  private record Timer(long dueNanos, Runnable task) {}

  private final Thread thread = Thread.currentThread();
  private final Clock clock;
  private final Poller poller = new Poller();
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final List<Timer> timers = new ArrayList<>();
  private final List<Source> sources = new CopyOnWriteArrayList<>();
  private int[] descriptors = {};

  /** It is volatile because a signal or bellctl stops the loop from another thread. */
  private volatile boolean stopped;

  public EventLoop(Clock clock) {
    this.clock = clock;
  }

  @Override
  public void check() {
    Owner.require(Thread.currentThread() == thread, "the event loop");
  }

  public void add(Source source) {
    check();
    sources.add(source);
    listDescriptors();
  }

  public void remove(Source source) {
    check();
    sources.remove(source);
    listDescriptors();
  }

  /** From any thread. */
  @Override
  public void execute(Runnable task) {
    tasks.add(task);
    wake();
  }

  /** The loop itself may call this too, as it does while the agent starts. */
  @Override
  public <T> T call(Supplier<T> work) {
    return Thread.currentThread() == thread ? work.get() : Owner.super.call(work);
  }

  /** From any thread. */
  public void wake() {
    poller.wake();
  }

  /** From any thread. */
  public void stop() {
    stopped = true;
    wake();
  }

  @Override
  public Runnable after(long millis, Runnable task) {
    check();
    Timer timer = new Timer(clock.nanos() + MILLISECONDS.toNanos(millis), task);
    timers.add(timer);
    return () -> timers.remove(timer);
  }

  /** Returns after {@link #stop}. */
  public void run() {
    check();
    while (!stopped) {
      runWhatIsDue();
      boolean busy = false;
      for (Source source : sources) {
        busy |= source.step();
      }
      if (!busy) {
        sleep();
      }
    }
  }

  private void listDescriptors() {
    descriptors =
        sources.stream().flatMapToInt(source -> Arrays.stream(source.descriptors())).toArray();
  }

  private void runWhatIsDue() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
    // A timer may add or cancel others, so the list can change under this walk.
    for (int i = timers.size() - 1; i >= 0; i--) {
      if (i < timers.size() && timers.get(i).dueNanos() <= clock.nanos()) {
        timers.remove(i).task().run();
      }
    }
  }

  private void sleep() {
    long soonest = TimeUnit.DAYS.toNanos(1);
    for (Timer timer : timers) {
      soonest = Math.min(soonest, timer.dueNanos() - clock.nanos());
    }
    // A timer's wait is rounded up, or the loop would spin through its last millisecond.
    int millis = soonest <= 0 ? 0 : (int) NANOSECONDS.toMillis(soonest) + 1;
    poller.await(timers.isEmpty() ? -1 : millis, descriptors);
  }
}
