package belfry.rig;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits on a condition, with a limit far above any honest delay. */
public final class Await {
  static final long LIMIT_NANOS = SECONDS.toNanos(30);

  private static final long SHORTEST_PAUSE_NANOS = MILLISECONDS.toNanos(5);
  private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(200);

  private Await() {}

  /**
   * A condition that starts a program is asked less often, which leaves the processor to others.
   */
  public static void until(Supplier<String> what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + LIMIT_NANOS;
    for (long asked = System.nanoTime(); !condition.getAsBoolean(); asked = System.nanoTime()) {
      long now = System.nanoTime();
      if (now > deadline) {
        throw new AssertionError("gave up waiting for " + what.get());
      }
      LockSupport.parkNanos(SHORTEST_PAUSE_NANOS + Math.min(now - asked, LONGEST_PAUSE_NANOS));
    }
  }

  public static void until(String what, BooleanSupplier condition) {
    until(() -> what, condition);
  }

  /** Spaces out a stimulus, as a person's pace would. Never a wait for a result. */
  public static void pace(long millis) {
    long end = System.nanoTime() + MILLISECONDS.toNanos(millis);
    while (System.nanoTime() < end) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
  }
}
