package belfry.common;

/** Runs tasks later, on one thread. */
public interface Scheduler {
  /** Runs the task after that time. Returns an action that cancels it. */
  Runnable after(long millis, Runnable task);
}
