package belfry.common;

/** The time. It is passed in, so that a test can move it. */
public interface Clock {
  Clock SYSTEM =
      new Clock() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public long epochMillis() {
          return System.currentTimeMillis();
        }
      };

  /** Returns monotonic time from an arbitrary origin. It stops while the machine sleeps. */
  long nanos();

  /** Returns the time of the wall clock, which runs on while the machine sleeps. */
  long epochMillis();
}
