package belfry.soundd.admit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.v1.BellEvent;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Knows when a program rings one bell several times at once, as a VNC viewer does. Mixed together,
 * those would only be louder. Guarded by the {@link Admission}.
 */
final class Echoes {
  /**
   * Nobody hears two sounds this close as separate. A held key repeats at least twice as far apart.
   */
  private static final long SAME_BELL_NANOS = MILLISECONDS.toNanos(10);

  private static final int MAX_REMEMBERED = 8;

  private static final class Original {
    final BellEvent bell;
    int echoes;

    Original(BellEvent bell) {
      this.bell = bell;
    }
  }

  private final Deque<Original> recent = new ArrayDeque<>(1);

  /** How many echoes of an earlier bell there have been, this one included; 0 if it is none. */
  int count(BellEvent bell) {
    recent.removeIf(
        earlier -> Math.abs(bell.getTimeNanos() - earlier.bell.getTimeNanos()) > SAME_BELL_NANOS);
    for (Original earlier : recent) {
      if (withoutTimes(earlier.bell).equals(withoutTimes(bell))) {
        return ++earlier.echoes;
      }
    }
    return 0;
  }

  /**
   * Notes a bell that is about to sound. One that does not say when it rang cannot be compared, and
   * is left out.
   */
  void remember(BellEvent bell) {
    if (bell.getTimeNanos() != 0 && recent.size() < MAX_REMEMBERED) {
      recent.add(new Original(bell));
    }
  }

  private static BellEvent withoutTimes(BellEvent bell) {
    return bell.toBuilder()
        .clearSequence()
        .clearTimeNanos()
        .clearAttributedNanos()
        .clearDeadlineNanos()
        .clearDeviceId()
        .build();
  }
}
