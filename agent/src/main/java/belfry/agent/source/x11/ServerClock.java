package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.OptionalInt;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Turns the server's timestamps into times on our own clock, although the two clocks drift apart.
 */
final class ServerClock {
  private static final int SUSPICIOUS_MILLIS = 100;
  private static final long RECHECK_NANOS = SECONDS.toNanos(1);

  private final Supplier<OptionalInt> serverTime;
  private final LongSupplier clock;
  private int offsetMillis;
  private boolean calibrated;
  private long lastCheck;

  ServerClock(Supplier<OptionalInt> serverTime, LongSupplier clock) {
    this.serverTime = serverTime;
    this.clock = clock;
    calibrate();
  }

  /** Returns the time on our clock at which the server's clock showed that timestamp. */
  long toLocal(int timestamp) {
    // A bell that seems late may only show that the clocks have drifted, so we ask the server
    // again.
    if (age(timestamp) > SUSPICIOUS_MILLIS && clock.getAsLong() - lastCheck > RECHECK_NANOS) {
      calibrate();
    }
    if (!calibrated || age(timestamp) < 0) {
      offsetMillis = timestamp - localMillis();
      calibrated = true;
    }
    // Timestamps are whole milliseconds, so an age of 1 ms may really be none.
    return clock.getAsLong() - MILLISECONDS.toNanos(Math.max(0, age(timestamp) - 1));
  }

  int now() {
    return localMillis() + offsetMillis;
  }

  private void calibrate() {
    OptionalInt time = serverTime.get();
    lastCheck = clock.getAsLong();
    if (time.isPresent()) {
      offsetMillis = time.getAsInt() - localMillis();
      calibrated = true;
    }
  }

  /** The sum is done in 32 bits, so that it wraps as the server's time does. */
  private int age(int timestamp) {
    return now() - timestamp;
  }

  private int localMillis() {
    return (int) NANOSECONDS.toMillis(clock.getAsLong());
  }
}
