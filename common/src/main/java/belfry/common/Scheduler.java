package belfry.common;

/** Runs tasks later, on one thread. */
public interface Scheduler {
  /** Returns a task that cancels this one. */
  Runnable after(long millis, Runnable task);
}
