package belfry.common;

import belfry.common.posix.Posix;
import java.util.concurrent.ThreadFactory;

/**
 * Makes background threads. Each has a name, and none keeps the process alive.
 *
 * <p>Most work belongs on an {@link Owner} or in one of the {@link Pools}. Only an owner, the
 * writer of a log or history, and a reader that blocks in native code need a thread of their own.
 */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Makes threads for long work, which must give up the processor as soon as a bell needs it. */
  public static ThreadFactory lowPriority(String name) {
    return task ->
        named(name)
            .newThread(
                () -> {
                  Posix.lowerThreadPriority();
                  task.run();
                });
  }

  public static Thread start(String name, Runnable task) {
    Thread thread = named(name).newThread(task);
    thread.start();
    return thread;
  }

  /** Waits for a thread that was asked to end, but not for ever. */
  public static void await(Thread thread) {
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Sleeps. An interrupt ends the sleep early, and is kept. */
  public static void pause(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
