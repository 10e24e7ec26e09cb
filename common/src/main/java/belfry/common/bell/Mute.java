package belfry.common.bell;

import belfry.common.Clock;
import belfry.v1.Origin;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The user's mute. It goes by the wall clock, so a timed one ends while a laptop sleeps.
 *
 * <p>Its fields are volatile, since a control request sets it, and every thread that judges a bell
 * reads it.
 */
public final class Mute {
  private final Clock clock;
  private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
  private volatile MutePeriod period = MutePeriod.NONE;
  private volatile boolean sparesKeyboard;

  public Mute(Clock clock) {
    this.clock = clock;
  }

  /** Mutes for that many seconds, or until {@link #end} if that is 0. */
  public void start(long seconds, boolean spareKeyboard) {
    start(MutePeriod.starting(clock.epochMillis(), seconds), spareKeyboard);
  }

  public void start(MutePeriod newPeriod, boolean spareKeyboard) {
    sparesKeyboard = spareKeyboard;
    period = newPeriod;
    watchers.forEach(Runnable::run);
  }

  public MutePeriod period() {
    return period;
  }

  public void end() {
    period = MutePeriod.NONE;
    watchers.forEach(Runnable::run);
  }

  public boolean isOn() {
    return period.isOn(clock.epochMillis());
  }

  public boolean sparesKeyboard() {
    return sparesKeyboard && isOn();
  }

  public boolean covers(Origin origin) {
    return isOn() && !(sparesKeyboard && origin == Origin.ORIGIN_ACCESSX);
  }

  /** How long the mute still lasts. It is 0 if there is no mute, or if it has no end. */
  public long secondsLeft() {
    return period.secondsLeft(clock.epochMillis());
  }

  /** Runs {@code watcher} after each start and end, until the returned task is run. */
  public Runnable watch(Runnable watcher) {
    watchers.add(watcher);
    return () -> watchers.remove(watcher);
  }
}
