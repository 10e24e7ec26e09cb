package belfry.common;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * The one thread that may touch some state, such as an agent's event loop or the network thread.
 * State with an owner needs no lock. Other threads hand it a task through {@link #execute}, and
 * each way into the state calls {@link #check}, so that a mistake fails at once and not as a rare
 * race.
 */
public interface Owner extends Executor, Scheduler {
  /** Throws an {@link IllegalStateException} on any thread but this one. */
  void check();

  /**
   * Does the work on this thread, and waits for its result. A {@link Failure} there is one here.
   * Only a pool's thread may wait like this.
   */
  default <T> T call(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, this).join();
    } catch (CompletionException e) {
      throw new Failure(Failure.reason(e));
    }
  }

  /** Does the work of {@link #check} for an owner that knows whether it is running. */
  static void require(boolean isOnOwner, String owner) {
    if (!isOnOwner) {
      throw new IllegalStateException(
          "thread " + Thread.currentThread().getName() + " used state that belongs to " + owner);
    }
  }
}
