package belfry.soundd.room;

import static java.util.concurrent.TimeUnit.MINUTES;

import belfry.common.Clock;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs who was enrolled, refused or revoked. Each of the three has its own bound, so that a
 * stranger's refusals hide no enrolment.
 */
public final class TrustLog {
  private static final Logger LOG = LoggerFactory.getLogger(TrustLog.class);
  private static final long WINDOW_NANOS = MINUTES.toNanos(1);

  /** What happened, and the most lines that it gets in a minute. */
  enum Event {
    ENROLLED(600),
    REFUSED(20),
    REVOKED(600);

    private final int limit;

    Event(int limit) {
      this.limit = limit;
    }
  }

  private final Clock clock;

  /** This minute's lines. An agent that retries every second is told of once. */
  @GuardedBy("this")
  private final Map<Event, Set<String>> told = new EnumMap<>(Event.class);

  @GuardedBy("this")
  private long windowStart;

  @GuardedBy("this")
  private long leftOut;

  public TrustLog(Clock clock) {
    this.clock = clock;
    windowStart = clock.nanos();
  }

  synchronized void note(Event event, String detail) {
    if (clock.nanos() - windowStart > WINDOW_NANOS) {
      if (leftOut > 0) {
        LOG.warn("{} more enrolments, refusals or revocations were left out of the log", leftOut);
      }
      told.clear();
      leftOut = 0;
      windowStart = clock.nanos();
    }
    Set<String> lines = told.computeIfAbsent(event, unused -> new HashSet<>());
    if (lines.size() >= event.limit) {
      leftOut++;
    } else if (lines.add(detail) || event != Event.REFUSED) {
      LOG.info("{} {}", event.name().toLowerCase(Locale.ROOT), detail);
    }
  }

  static String key(String fingerprint) {
    return "key " + fingerprint.substring(0, Math.min(16, fingerprint.length()));
  }
}
