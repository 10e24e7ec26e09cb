package belfry.agent.jobs.view;

import belfry.common.Pools;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Hands the latest of a changing value to a writer that may block, so that a slow disk or a hung
 * program builds up no queue and never holds up the event loop.
 *
 * @param <T> an immutable value
 */
final class LatestValue<T> {
  private final Consumer<T> writer;
  private final Executor pool = Pools.work(1, 1);

  /** It is atomic because the event loop sets it and the pool takes it. */
  private final AtomicReference<@Nullable T> unwritten = new AtomicReference<>();

  LatestValue(Consumer<T> writer) {
    this.writer = writer;
  }

  /** Returns at once. */
  void offer(T value) {
    if (unwritten.getAndSet(value) == null) {
      try {
        pool.execute(this::flush);
      } catch (RejectedExecutionException full) {
        LoggerFactory.getLogger(LatestValue.class).debug("a queued write will take the new value");
      }
    }
  }

  /** Writes on the caller's thread, as an agent must before it is ready and before it exits. */
  void writeNow(T value) {
    unwritten.set(value);
    flush();
  }

  /** The lock keeps the caller's write and the pool's apart. */
  private synchronized void flush() {
    T value = unwritten.getAndSet(null);
    if (value != null) {
      writer.accept(value);
    }
  }
}
