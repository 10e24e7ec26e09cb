package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * One search that a bell waits for. The search runs in a pool, because /proc, a disk or another
 * program may hang, and the bell goes on without an answer if none comes in time.
 *
 * <p>The event loop owns a look-up. Each caller of {@link #then} is answered once, in the order of
 * asking.
 *
 * @param <T> what the search finds
 */
public final class LookUp<T> {
  /** The longest that a beep waits for an answer. */
  static final int LIMIT_MILLIS = 300;

  /** In a flood, bells share an answer until it is this old. */
  private static final long REUSE_NANOS = MILLISECONDS.toNanos(10);

  /** More than one, so that a search that hangs holds up no other bell. */
  private static final int THREADS = 3;

  private static final int MAX_QUEUED = 256;

  private final Owner loop;
  private final Clock clock;
  private final Runnable cancelTimer;
  private final List<Consumer<Optional<T>>> waiting = new ArrayList<>();
  private Optional<T> found = Optional.empty();
  private long endedNanos;

  /** Volatile because the pool reads it, to skip a search that timed out while it was queued. */
  private volatile boolean ended;

  /** Starts the search. */
  public LookUp(Supplier<T> search, Executor pool, Owner loop, Clock clock) {
    this(search, LIMIT_MILLIS, pool, loop, clock);
  }

  LookUp(Supplier<T> search, int limitMillis, Executor pool, Owner loop, Clock clock) {
    loop.check();
    this.loop = loop;
    this.clock = clock;
    cancelTimer = loop.after(limitMillis, () -> end(Optional.empty()));
    try {
      pool.execute(() -> run(search));
    } catch (RejectedExecutionException tooMany) {
      end(Optional.empty());
    }
  }

  /** Each kind of look-up gets a pool of its own, so that one that hangs holds up no other kind. */
  public static Executor newPool() {
    return Pools.lookUps(THREADS, MAX_QUEUED);
  }

  /** {@code next} gets nothing if the search failed, took too long, or found the pool full. */
  public void then(Consumer<Optional<T>> next) {
    loop.check();
    if (ended) {
      next.accept(found);
    } else {
      waiting.add(next);
    }
  }

  /** Whether another bell may share this look-up: it is still running, or has only just ended. */
  public boolean isFresh() {
    return !ended || clock.nanos() - endedNanos < REUSE_NANOS;
  }

  boolean hasFailed() {
    return ended && found.isEmpty();
  }

  private void run(Supplier<T> search) {
    if (!ended) {
      Optional<T> result = attempt(search);
      loop.execute(() -> end(result));
    }
  }

  /** A search parses what other programs wrote. If that trips a bug, the bell must still ring. */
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
