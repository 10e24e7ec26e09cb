package belfry.agent.jobs.watch;

import belfry.agent.bell.View;
import belfry.agent.jobs.JobEvent;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows how near the user is to one waiting notice, and judges whether they have seen it or typed
 * at it. All times are in milliseconds on one clock.
 */
final class Approach {
  /** A place must stay in view for this long, so that passing through it is not a visit. */
  static final int SEEN_MILLIS = 1000;

  /**
   * A new prompt reads what was typed ahead, and the terminal's replies to its queries. Those reads
   * do not mean that the user is back, so reads count only after this time.
   */
  static final int SETTLE_MILLIS = 250;

  /**
   * A terminal tells a program that asks for it when the focus comes or goes, and the program reads
   * that as it reads a key. So a read this near to a move of the focus is not taken for a key.
   */
  private static final int FOCUS_REPORT_MILLIS = 300;

  private static final long NEVER = Long.MIN_VALUE / 2;

  enum Nearness {
    ELSEWHERE,
    /** It is in front as far as we can tell, but we cannot tell that it is in view. */
    ON_SHOW,
    IN_VIEW
  }

  /** One look at a place. If any of it differs from the last look, the focus may have moved. */
  record Look(Nearness nearness, List<View> views, boolean windowHasFocus) {}

  private final long beganMillis;
  private @Nullable Look last;
  private boolean wasElsewhere;
  private long nearSinceMillis = NEVER;
  private long movedMillis = NEVER;
  private long readMillis = NEVER;

  Approach(long now) {
    beganMillis = now;
  }

  /** For a move that may have been undone again before the next look. */
  void focusMoved(long now) {
    movedMillis = now;
  }

  void read(long now) {
    if (now - beganMillis >= SETTLE_MILLIS) {
      readMillis = now;
    }
  }

  /** Takes a look, and returns what the user has done, if anything. */
  Optional<JobEvent.What> look(Look look, long now) {
    if (!look.equals(last)) {
      movedMillis = now;
    }
    last = look;
    wasElsewhere |= look.nearness() == Nearness.ELSEWHERE;
    // A place that has been on show all along may be in a window that nobody looks at.
    boolean isNear =
        look.nearness() == Nearness.IN_VIEW
            || (look.nearness() == Nearness.ON_SHOW && wasElsewhere);
    if (!isNear) {
      nearSinceMillis = NEVER;
    } else if (nearSinceMillis == NEVER) {
      nearSinceMillis = now;
    }
    boolean isKey = readMillis != NEVER && readMillis - movedMillis > FOCUS_REPORT_MILLIS;
    readMillis = NEVER;
    if (isKey) {
      return Optional.of(JobEvent.What.KEY);
    }
    boolean isSeen = isNear && now - nearSinceMillis >= SEEN_MILLIS;
    return isSeen ? Optional.of(JobEvent.What.SEEN) : Optional.empty();
  }

  boolean isNear() {
    return nearSinceMillis != NEVER;
  }
}
