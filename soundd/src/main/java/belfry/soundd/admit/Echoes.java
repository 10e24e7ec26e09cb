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
  /** No ear tells two sounds this close apart, and a held key repeats at half the rate or less. */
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

  /** For a bell that is to sound. Only an agent says when it was rung. */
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
