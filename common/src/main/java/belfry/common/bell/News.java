package belfry.common.bell;

import belfry.v1.BellEvent;
import belfry.v1.Fate;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Tells news from beeps in the protocol's terms. A beep is dropped when it is a second late, but
 * news stays true until somebody acts, so it is tried again by a {@link NewsRetrier}.
 */
public final class News {
  /** How long news is tried for. */
  public static final int TRYING_MILLIS = 60_000;

  private static final Set<Fate> WORTH_A_RETRY =
      EnumSet.of(
          Fate.FATE_LATE,
          Fate.FATE_FLOOD,
          Fate.FATE_BUSY,
          Fate.FATE_OVERLAP,
          Fate.FATE_NO_OUTPUT,
          Fate.FATE_UNDELIVERED);

  private News() {}

  /** An agent gives each piece of news an id. From any other client, a kind makes a bell news. */
  public static boolean is(BellEvent bell) {
    return bell.getNewsId() != 0 || Kind.of(bell.getKind()) != Kind.NONE;
  }

  /** Ids are random, so that those of different machines and different runs do not collide. */
  public static long newId() {
    return ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
  }

  /** Whether that fate is a passing fault. A mute, a call and quiet hours are the user's wish. */
  public static boolean isWorthARetry(Fate fate) {
    return WORTH_A_RETRY.contains(fate);
  }
}
