package belfry.common;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * Bounded pools for work that blocks. A pool owns no state: its task does the waiting, and hands
 * the result to an {@link Owner}. A thread starts only when there is work, and a pool whose queue
 * is full throws a {@link RejectedExecutionException}.
 */
public final class Pools {
  /** For the user's own requests and other occasional work, which no stranger can cause. */
  public static final Executor WORK = work(16, 1024);

  private static final int IDLE_SECONDS = 5;

  private Pools() {}

  /**
   * A separate pool, for work that a flood can cause and that must not crowd out the rest. With one
   * thread, its tasks run in order.
   */
  public static ExecutorService work(int threads, int waiting) {
    return endingWhenIdle(bounded(threads, waiting, Threads.named("work")));
  }

  /** As {@link #work}, for long work that must give up the processor when a bell needs it. */
  public static ExecutorService background(int threads, int waiting) {
    return endingWhenIdle(bounded(threads, waiting, Threads.lowPriority("background")));
  }

  /** For look-ups that a bell waits for. Its threads stay, since starting one delays the bell. */
  public static ExecutorService lookUps(int threads, int waiting) {
    return bounded(threads, waiting, Threads.named("look-up"));
  }

  private static ThreadPoolExecutor bounded(int threads, int waiting, ThreadFactory factory) {
    return new ThreadPoolExecutor(
        threads, threads, IDLE_SECONDS, SECONDS, new LinkedBlockingQueue<>(waiting), factory);
  }

  private static ExecutorService endingWhenIdle(ThreadPoolExecutor pool) {
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
