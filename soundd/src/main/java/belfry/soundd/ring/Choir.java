package belfry.soundd.ring;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.soundd.mix.Voice;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Shares the speaker fairly: which bells may sound, and which voice gives way.
 *
 * <p>A bell is admitted when it arrives and seated when its clip is in memory. A source that rings
 * too fast loses bells, and its voices end soon after its last ring however long its clip is. When
 * every seat is taken, the busiest agent gives one up to a quieter one.
 */
final class Choir {
  static final int MAX_VOICES = 32;
  static final int MAX_AGENT_VOICES = 16;
  static final int MAX_PROGRAM_VOICES = 4;
  private static final long FLOOD_TAIL_NANOS = MILLISECONDS.toNanos(300);

  /** A voice that has sounded this long has been heard, and may give way to anyone. */
  private static final long HEARD_NANOS = MILLISECONDS.toNanos(250);

  private record Seat(
      Voice voice, FloodControl agent, Pace program, boolean feedback, long since) {}

  /** Oldest first. */
  private final List<Seat> seats = new ArrayList<>();

  /** Whether the bell is within its program's and its agent's rate. */
  synchronized boolean admit(FloodControl agent, BellEvent bell, long now) {
    Pace program = agent.paceOf(bell, now);
    boolean admitted = agent.admit(program, now);
    shortenFlood(agent, program, now);
    return admitted;
  }

  /** Returns {@code FATE_PLAYED} if the voice got a seat, else why not. */
  synchronized Fate seat(FloodControl agent, BellEvent bell, Voice voice, long now) {
    seats.removeIf(seat -> seat.voice().isSilentAt(now));
    boolean feedback = bell.getOrigin() == Origin.ORIGIN_ACCESSX;
    Pace program = agent.paceOf(bell, now);
    int ofAgent = 0;
    int ofProgram = 0;
    for (Seat seat : seats) {
      if (bell.getExclusive() && !feedback && !seat.feedback() && seat.agent() == agent) {
        return Fate.FATE_OVERLAP;
      }
      ofAgent += seat.agent() == agent ? 1 : 0;
      ofProgram += seat.program() == program ? 1 : 0;
    }
    if (ofProgram >= MAX_PROGRAM_VOICES) {
      unseatOldest(seat -> seat.program() == program, now);
    } else if (ofAgent >= MAX_AGENT_VOICES) {
      unseatOldest(seat -> seat.agent() == agent, now);
    } else if (seats.size() >= MAX_VOICES && !makeRoom(agent, now)) {
      return Fate.FATE_BUSY;
    }
    seats.add(new Seat(voice, agent, program, feedback, now));
    shortenFlood(agent, program, now);
    return Fate.FATE_PLAYED;
  }

  synchronized void silence(long now) {
    seats.forEach(seat -> seat.voice().cutAt(now));
    seats.clear();
  }

  private void shortenFlood(FloodControl agent, Pace program, long now) {
    boolean wholeAgent = agent.agent.isFlooding(now);
    if (wholeAgent || program.isRelentless(now)) {
      for (Seat seat : seats) {
        if (wholeAgent ? seat.agent() == agent : seat.program() == program) {
          seat.voice().cutAt(now + FLOOD_TAIL_NANOS);
        }
      }
    }
  }

  private boolean makeRoom(FloodControl newcomer, long now) {
    FloodControl busiest = newcomer;
    double most = 2 * newcomer.busyness(now);
    for (Seat seat : seats) {
      double busyness = seat.agent().busyness(now);
      if (busyness > most) {
        most = busyness;
        busiest = seat.agent();
      }
    }
    FloodControl loser = busiest;
    return unseatOldest(
        seat -> loser == newcomer ? now - seat.since() >= HEARD_NANOS : seat.agent() == loser, now);
  }

  private boolean unseatOldest(Predicate<Seat> among, long now) {
    for (int i = 0; i < seats.size(); i++) {
      if (among.test(seats.get(i))) {
        seats.remove(i).voice().cutAt(now);
        return true;
      }
    }
    return false;
  }
}
