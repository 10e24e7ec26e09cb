package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * A search that runs on another thread, since /proc, a disk or another program may hang. Everything
 * else here runs on the event thread. Whoever waits is answered once, in the order of asking.
 *
 * @param <T> what is found
 */
public final class LookUp<T> {
  /** The longest that a bell waits for its name and place. */
  static final int LIMIT_MILLIS = 300;

  /** Within a flood, one answer serves this long. */
  private static final long REUSE_NANOS = MILLISECONDS.toNanos(10);

  /** The threads that a look-up passes between. */
  public record Threading(Executor searches, Executor eventThread, Scheduler timers, Clock clock) {}

  private final Clock clock;
  private final Runnable cancelTimer;
  private final List<Consumer<Optional<T>>> waiting = new ArrayList<>();
  private Optional<T> found = Optional.empty();
  private long endedNanos;
  private volatile boolean ended;

  public LookUp(Supplier<T> search, Threading threading) {
    clock = threading.clock();
    cancelTimer = threading.timers().after(LIMIT_MILLIS, () -> end(Optional.empty()));
    try {
      threading
          .searches()
          .execute(
              () -> {
                if (!ended) {
                  Optional<T> result = attempt(search);
                  threading.eventThread().execute(() -> end(result));
                }
              });
    } catch (RejectedExecutionException tooMany) {
      end(Optional.empty());
    }
  }

  /** {@code next} gets nothing if the search took too long, or too many were waiting. */
  public void then(Consumer<Optional<T>> next) {
    if (ended) {
      next.accept(found);
    } else {
      waiting.add(next);
    }
  }

  boolean hasFailed() {
    return ended && found.isEmpty();
  }

  public boolean isFresh() {
    return !ended || clock.nanos() - endedNanos < REUSE_NANOS;
  }

  /** A search reads what other programs wrote, and no surprise there may end the agent. */
  private static <T> Optional<T> attempt(Supplier<T> search) {
    try {
      return Optional.of(search.get());
    } catch (RuntimeException bug) {
      LoggerFactory.getLogger(LookUp.class).error("internal error; a bell has no name", bug);
      return Optional.empty();
    }
  }

  private void end(Optional<T> result) {
    if (!ended) {
      ended = true;
      found = result;
      endedNanos = clock.nanos();
      cancelTimer.run();
      waiting.forEach(next -> next.accept(result));
      waiting.clear();
    }
  }
}
