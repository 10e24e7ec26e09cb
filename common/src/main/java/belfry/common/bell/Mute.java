package belfry.common.bell;

import belfry.common.Clock;
import belfry.v1.Origin;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The owner's mute. It goes by the wall clock, so a timed one ends while a laptop sleeps. */
public final class Mute {
  private static final long NO_END = Long.MAX_VALUE;

  private final Clock clock;
  private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
  private volatile long untilMillis;
  private volatile boolean sparesKeyboard;

  public Mute(Clock clock) {
    this.clock = clock;
  }

  /** For that many seconds, or until {@link #end} if 0. */
  public void start(long seconds, boolean spareKeyboard) {
    sparesKeyboard = spareKeyboard;
    untilMillis =
        seconds <= 0 || seconds > Integer.MAX_VALUE ? NO_END : clock.epochMillis() + 1000 * seconds;
    watchers.forEach(Runnable::run);
  }

  public void end() {
    untilMillis = 0;
    watchers.forEach(Runnable::run);
  }

  public boolean isOn() {
    return clock.epochMillis() < untilMillis;
  }

  public boolean sparesKeyboard() {
    return sparesKeyboard && isOn();
  }

  public boolean covers(Origin origin) {
    return isOn() && !(sparesKeyboard && origin == Origin.ORIGIN_ACCESSX);
  }

  /** 0 if there is no mute, or it has no end. */
  public long secondsLeft() {
    long until = untilMillis;
    return until == NO_END ? 0 : Math.max(0, (until - clock.epochMillis() + 999) / 1000);
  }

  /** Runs {@code watcher} after each start and end, until the returned task is run. */
  public Runnable watch(Runnable watcher) {
    watchers.add(watcher);
    return () -> watchers.remove(watcher);
  }
}
