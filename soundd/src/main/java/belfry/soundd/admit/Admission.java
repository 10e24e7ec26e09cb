package belfry.soundd.admit;

import belfry.common.Clock;
import belfry.common.bell.News;
import belfry.soundd.mix.Voice;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The one gate that bells and EsounD streams pass. It applies the mute, calls, quiet hours,
 * lateness, echoes, flood control and the limit on voices. News takes turns, and is spared the
 * limits on beeps.
 *
 * <p>It has two steps, because a clip may have to be decoded between them. {@link #admit} judges a
 * sound as it arrives, and {@link #giveVoice} judges it again when it is ready to play.
 *
 * <p>It has a lock and not an owner. Bells come on the network thread, on an embedding agent's
 * event loop, from the decoders and from EsounD's readers, and handing each to one thread would
 * delay it by a wake-up. Nothing waits while it holds the lock, and the mix thread never takes it.
 */
public final class Admission {
  /** More copies of one bell than this count as a flood. */
  private static final int MAX_ECHOES = 4;

  private final Clock clock;
  private final Supplier<ZoneId> zone;
  private final Predicate<Origin> muted;

  @GuardedBy("this")
  private List<QuietHours> quietHours = List.of();

  @GuardedBy("this")
  private boolean inCall;

  @GuardedBy("this")
  private final VoiceAllocator voices = new VoiceAllocator();

  @GuardedBy("this")
  private final NewsTurns turns = new NewsTurns();

  @GuardedBy("this")
  private long silencedNanos = Long.MIN_VALUE;

  public Admission(Clock clock, Supplier<ZoneId> zone, Predicate<Origin> muted) {
    this.clock = clock;
    this.zone = zone;
    this.muted = muted;
  }

  public synchronized void setQuietHours(List<QuietHours> hours) {
    quietHours = hours;
  }

  public synchronized boolean isInQuietHours() {
    for (QuietHours hours : quietHours) {
      if (hours.contains(
          LocalTime.ofInstant(Instant.ofEpochMilli(clock.epochMillis()), zone.get()))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Fades out every sound. A bell that has arrived but still waits for its clip is refused as
   * muted.
   */
  public synchronized void silenceAll() {
    silencedNanos = clock.nanos();
    voices.silence(silencedNanos);
  }

  /** Fades out one agent's sounds. */
  synchronized void silence(AgentState agent) {
    voices.silence(agent, clock.nanos());
  }

  /**
   * A gate with the same mute, call and quiet hours but no voices, so that a rehearsal takes
   * nothing from real bells.
   */
  synchronized Admission emptyCopy() {
    Admission copy = new Admission(clock, zone, muted);
    copy.setQuietHours(quietHours);
    copy.setInCall(inCall);
    return copy;
  }

  synchronized void countDropped(Caller caller, long bells) {
    caller.flood.countDropped(bells);
  }

  synchronized Verdict admit(Caller caller, BellEvent bell, long deadline) {
    long now = clock.nanos();
    Verdict silence = checkSilence(caller, bell);
    if (silence != Verdict.ALLOWED) {
      return silence;
    }
    if (now > deadline) {
      return Verdict.LATE;
    }
    if (News.is(bell)) {
      return caller.flood.news.take(now) ? Verdict.ALLOWED : Verdict.FLOOD;
    }
    int echoes = caller.flood.echoes.count(bell);
    if (echoes > 0 && echoes <= MAX_ECHOES) {
      return Verdict.MERGED;
    }
    RingingPace program = caller.flood.paceOf(bell, now);
    boolean withinRate = caller.flood.admit(program, bell, now);
    voices.shortenFlood(caller.flood, program, now);
    if (!withinRate || echoes > 0) {
      return Verdict.FLOOD;
    }
    caller.flood.echoes.remember(bell);
    return Verdict.ALLOWED;
  }

  /**
   * Checks the mute and calls again, since one may have begun after the sound was {@code received}.
   */
  synchronized Verdict giveVoice(Caller caller, BellEvent bell, Voice voice, long received) {
    Verdict silence = received < silencedNanos ? Verdict.MUTED : checkSilence(caller, bell);
    return silence == Verdict.ALLOWED
        ? voices.allocate(caller, bell, voice, clock.nanos())
        : silence;
  }

  /** As {@link #giveVoice}, for news that must not sound together with other news. */
  synchronized Verdict giveVoiceInTurn(Caller caller, BellEvent news, Voice voice, long received) {
    if (turns.mustWait(clock.nanos())) {
      return Verdict.OVERLAP;
    }
    Verdict verdict = giveVoice(caller, news, voice, received);
    if (verdict == Verdict.ALLOWED) {
      turns.begin(voice, clock.nanos());
    }
    return verdict;
  }

  /** The bell's fate if quiet hours or a call forbid it now. */
  public synchronized Optional<Fate> hushes(BellEvent bell) {
    Verdict verdict = checkQuiet(bell);
    return verdict == Verdict.ALLOWED ? Optional.empty() : Optional.of(verdict.fate);
  }

  @GuardedBy("this")
  private Verdict checkSilence(Caller caller, BellEvent bell) {
    if (muted.test(bell.getOrigin()) || caller.agent.setting().mute().isOn(clock.epochMillis())) {
      return Verdict.MUTED;
    }
    return checkQuiet(bell);
  }

  /**
   * People rely on AccessX feedback to type, so calls and quiet hours do not stop it. Only a mute
   * does.
   */
  @GuardedBy("this")
  private Verdict checkQuiet(BellEvent bell) {
    if (bell.getOrigin() == Origin.ORIGIN_ACCESSX) {
      return Verdict.ALLOWED;
    }
    if (inCall) {
      return Verdict.IN_CALL;
    }
    return isInQuietHours() ? Verdict.QUIET_HOURS : Verdict.ALLOWED;
  }

  /** When a call begins, whatever is sounding fades out. */
  public synchronized void setInCall(boolean now) {
    inCall = now;
    if (now) {
      voices.silence(clock.nanos());
    }
  }

  public synchronized boolean isInCall() {
    return inCall;
  }
}
