package belfry.soundd.admit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.bell.News;
import belfry.soundd.mix.Voice;
import belfry.v1.BellEvent;
import belfry.v1.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Shares a limited number of voices fairly. Guarded by the {@link Admission}.
 *
 * <p>When a source floods, its voices end soon after its last ring, however long its clip is. When
 * every voice is taken, the busiest agent gives one up to a quieter one.
 *
 * <p>News takes a voice from any beep, and neither a beep nor a flood cuts it short.
 */
final class VoiceAllocator {
  static final int MAX_VOICES = 32;
  static final int MAX_AGENT_VOICES = 16;
  static final int MAX_PROGRAM_VOICES = 4;
  private static final long FLOOD_TAIL_NANOS = MILLISECONDS.toNanos(300);

  /** A voice that has sounded this long has been heard, and may give way to its own sort. */
  private static final long HEARD_NANOS = MILLISECONDS.toNanos(250);

  /** {@code program} is null for news, which does not count toward its program's beeps. */
  private record Slot(
      Voice voice,
      AgentState owner,
      FloodControl agent,
      @Nullable RingingPace program,
      boolean feedback,
      long since) {
    boolean isBeep() {
      return program != null;
    }

    boolean wasHeardBy(long now) {
      return now - since >= HEARD_NANOS;
    }

    boolean isBeepOf(FloodControl ringer) {
      return isBeep() && agent == ringer;
    }
  }

  /** Oldest first. */
  private final List<Slot> slots = new ArrayList<>();

  Verdict allocate(Caller caller, BellEvent bell, Voice voice, long now) {
    slots.removeIf(slot -> slot.voice().isSilentAt(now));
    return News.is(bell)
        ? allocateNews(caller, bell, voice, now)
        : allocateBeep(caller, bell, voice, now);
  }

  private Verdict allocateNews(Caller caller, BellEvent news, Voice voice, long now) {
    if (news.getExclusive()) {
      slots.stream()
          .filter(slot -> slot.agent() == caller.flood && !slot.feedback())
          .forEach(slot -> slot.voice().cutAt(now));
    }
    boolean hasRoom =
        slots.size() < MAX_VOICES
            || cutOldest(Slot::isBeep, now)
            || cutOldest(slot -> slot.wasHeardBy(now), now);
    if (!hasRoom) {
      return Verdict.BUSY;
    }
    slots.add(new Slot(voice, caller.agent, caller.flood, null, false, now));
    return Verdict.ALLOWED;
  }

  private Verdict allocateBeep(Caller caller, BellEvent bell, Voice voice, long now) {
    FloodControl agent = caller.flood;
    boolean feedback = bell.getOrigin() == Origin.ORIGIN_ACCESSX;
    RingingPace program = agent.paceOf(bell, now);
    int ofAgent = 0;
    int ofProgram = 0;
    for (Slot slot : slots) {
      if (bell.getExclusive() && !feedback && !slot.feedback() && slot.agent() == agent) {
        return Verdict.OVERLAP;
      }
      ofAgent += slot.isBeepOf(agent) ? 1 : 0;
      ofProgram += slot.program() == program ? 1 : 0;
    }
    if (ofProgram >= MAX_PROGRAM_VOICES) {
      cutOldest(slot -> slot.program() == program, now);
    } else if (ofAgent >= MAX_AGENT_VOICES) {
      cutOldest(slot -> slot.isBeepOf(agent), now);
    } else if (slots.size() >= MAX_VOICES && !makeRoom(agent, now)) {
      return Verdict.BUSY;
    }
    slots.add(new Slot(voice, caller.agent, agent, program, feedback, now));
    shortenFlood(agent, program, now);
    return Verdict.ALLOWED;
  }

  void silence(long now) {
    slots.forEach(slot -> slot.voice().cutAt(now));
    slots.clear();
  }

  void silence(AgentState owner, long now) {
    slots.stream().filter(slot -> slot.owner() == owner).forEach(slot -> slot.voice().cutAt(now));
  }

  void shortenFlood(FloodControl agent, RingingPace program, long now) {
    boolean wholeAgent = agent.wholeAgent.isFlooding(now);
    if (wholeAgent || program.isRingingWithoutPause(now)) {
      for (Slot slot : slots) {
        if (wholeAgent ? slot.isBeepOf(agent) : slot.program() == program) {
          slot.voice().cutAt(now + FLOOD_TAIL_NANOS);
        }
      }
    }
  }

  private boolean makeRoom(FloodControl newcomer, long now) {
    FloodControl busiest = newcomer;
    double most = 2 * newcomer.busyness(now);
    for (Slot slot : slots) {
      double busyness = slot.agent().busyness(now);
      if (slot.isBeep() && busyness > most) {
        most = busyness;
        busiest = slot.agent();
      }
    }
    FloodControl loser = busiest;
    if (loser == newcomer) {
      return cutOldest(slot -> slot.isBeep() && slot.wasHeardBy(now), now);
    }
    return cutOldest(slot -> slot.isBeepOf(loser), now);
  }

  private boolean cutOldest(Predicate<Slot> among, long now) {
    for (int i = 0; i < slots.size(); i++) {
      if (among.test(slots.get(i))) {
        slots.remove(i).voice().cutAt(now);
        return true;
      }
    }
    return false;
  }
}
