package belfry.soundd.admit;

import belfry.common.TokenBucket;
import belfry.v1.BellEvent;
import belfry.v1.Origin;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How fast one agent, and each of its programs, is ringing. Guarded by the {@link Admission}. */
public final class FloodControl {
  private static final int MAX_PROGRAMS = 64;
  private static final double MEMORY_NANOS = 2e9;

  final RingingPace wholeAgent;

  /** News has a limit of its own, which beeps cannot use up. Each try of it counts. */
  final TokenBucket news;

  final Echoes echoes = new Echoes();
  private final Map<String, RingingPace> programs = new LinkedHashMap<>(4, 0.75f, true);
  private @Nullable RingingPace accessX;
  private double recentBells;
  private long lastBell;

  public FloodControl(long now) {
    wholeAgent = new RingingPace(32, 25, now);
    news = new TokenBucket(128, 50, now);
    lastBell = now;
  }

  RingingPace paceOf(BellEvent bell, long now) {
    if (bell.getOrigin() == Origin.ORIGIN_ACCESSX) {
      // With slow keys, each key makes three sounds. This pace allows for the fastest typing.
      if (accessX == null) {
        accessX = new RingingPace(32, 15, now);
      }
      return accessX;
    }
    // Each command in a terminal is a program of its own.
    String program =
        bell.getCommand().isEmpty()
            ? bell.getClientClass()
            : bell.getClientClass() + "\0" + bell.getCommand();
    RingingPace pace = programs.get(program);
    if (pace == null) {
      if (programs.size() == MAX_PROGRAMS) {
        programs.remove(programs.keySet().iterator().next());
      }
      pace = new RingingPace(4, 100, now);
      programs.put(program, pace);
    }
    return pace;
  }

  /**
   * Whether the bell is within both paces. Bells that a program's own pace refuses do not use up
   * its agent's share.
   */
  boolean admit(RingingPace program, BellEvent bell, long now) {
    long rang = bell.getTimeNanos() == 0 ? now : bell.getTimeNanos();
    recentBells = busyness(now) + 1;
    lastBell = now;
    return program.admit(now, rang) && (program == accessX || wholeAgent.admit(now, rang));
  }

  /** Adds to the agent's busyness the bells that it dropped during a hold. */
  void countDropped(long bells) {
    recentBells += bells;
  }

  /** About how many bells it rang in the last two seconds. */
  double busyness(long now) {
    return recentBells * MEMORY_NANOS / (MEMORY_NANOS + (now - lastBell));
  }
}
