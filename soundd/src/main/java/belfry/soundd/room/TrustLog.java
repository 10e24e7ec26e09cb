package belfry.soundd.room;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.TokenBucket;
import belfry.common.rpc.transport.Transport;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs who was enrolled, refused or revoked. Each of the three has its own limit, so that a flood
 * of refusals cannot hide an enrolment. The network thread owns the limits.
 */
public final class TrustLog {
  private static final int MINUTE_MILLIS = 60_000;
  private static final int SHOWN_KEY_LENGTH = 16;

  /** What happened, and how many lines it may have at once and then in each minute. */
  enum Event {
    ENROLLED(600),
    REFUSED(20),
    REVOKED(600);

    private final int lines;

    Event(int lines) {
      this.lines = lines;
    }
  }

  private final Clock clock;
  private final Executor network;
  private final Logger log;
  private final Map<Event, TokenBucket> limits = new EnumMap<>(Event.class);

  /** Limits the line that says how many others were left out. */
  private final TokenBucket summaries;

  /** When each refusal of the last minute was logged. A refused agent retries every second. */
  private final Map<String, Long> recentRefusals = new HashMap<>();

  private long leftOut;

  public TrustLog(Clock clock) {
    this(clock, Transport.NETWORK, LoggerFactory.getLogger(TrustLog.class));
  }

  TrustLog(Clock clock, Executor network, Logger log) {
    this.clock = clock;
    this.network = network;
    this.log = log;
    summaries = new TokenBucket(1, MINUTE_MILLIS, clock.nanos());
  }

  /** From any thread. */
  void note(Event event, String detail) {
    network.execute(() -> logIfAllowed(event, detail));
  }

  /** How the log names a key. */
  static String key(String fingerprint) {
    return "key " + fingerprint.substring(0, Math.min(SHOWN_KEY_LENGTH, fingerprint.length()));
  }

  private void logIfAllowed(Event event, String detail) {
    long now = clock.nanos();
    recentRefusals.values().removeIf(at -> now - at > MILLISECONDS.toNanos(MINUTE_MILLIS));
    if (event == Event.REFUSED && recentRefusals.containsKey(detail)) {
      return;
    }
    if (!limits.computeIfAbsent(event, same -> newLimit(event, now)).take(now)) {
      leftOut++;
      return;
    }
    if (leftOut > 0 && summaries.take(now)) {
      log.warn("{} more enrolments, refusals or revocations were left out of the log", leftOut);
      leftOut = 0;
    }
    if (event == Event.REFUSED) {
      recentRefusals.put(detail, now);
    }
    log.info("{} {}", event.name().toLowerCase(Locale.ROOT), detail);
  }

  private static TokenBucket newLimit(Event event, long now) {
    return new TokenBucket(event.lines, MINUTE_MILLIS / event.lines, now);
  }
}
