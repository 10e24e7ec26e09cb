package belfry.agent.jobs;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Scheduler;
import belfry.common.bell.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Says when an entry that needs attention is to ring again. Runs on the event thread. */
public final class Reminders {
  /** A reminder's bell name, for rules and the history. */
  public static final String NAME = "Reminder";

  private static final int TIMES = 3;

  private record Next(int number, Runnable cancel) {}

  private final LongSupplier seconds;
  private final Scheduler timers;
  private final Consumer<WaitingBell> remind;
  private final Map<WaitingBell, Next> next = new HashMap<>();
  private long secondsInUse;

  /** {@code seconds} gives the time between reminders, or 0 for none. */
  public Reminders(LongSupplier seconds, Scheduler timers, Consumer<WaitingBell> remind) {
    this.seconds = seconds;
    this.timers = timers;
    this.remind = remind;
  }

  /** Also for after a reload, which may change the time. */
  public void follow(List<WaitingBell> entries) {
    boolean retimed = secondsInUse != seconds.getAsLong();
    secondsInUse = seconds.getAsLong();
    Map.copyOf(next)
        .forEach(
            (entry, pending) -> {
              if (!entries.contains(entry)) {
                pending.cancel().run();
                next.remove(entry);
              } else if (retimed) {
                pending.cancel().run();
                schedule(entry, pending.number());
              }
            });
    for (WaitingBell entry : entries) {
      if (entry.bell().job().kind() == Kind.ATTENTION && !next.containsKey(entry)) {
        schedule(entry, 1);
      }
    }
  }

  private void schedule(WaitingBell entry, int number) {
    Runnable cancel =
        number > TIMES || secondsInUse == 0
            ? () -> {}
            : timers.after(
                SECONDS.toMillis(secondsInUse),
                () -> {
                  schedule(entry, number + 1);
                  remind.accept(entry);
                });
    next.put(entry, new Next(number, cancel));
  }
}
