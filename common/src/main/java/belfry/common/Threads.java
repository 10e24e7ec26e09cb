package belfry.common;

import belfry.common.posix.Posix;
import java.util.concurrent.ThreadFactory;

/** Background threads: named, and never the reason that a process stays alive. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * For long work, which the scheduler should set aside the moment that a bell needs the processor.
   */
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
