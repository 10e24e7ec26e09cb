package belfry.agent.jobs;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Owner;
import belfry.common.bell.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Times the reminders of each waiting bell that needs attention. The event loop owns it. */
public final class Reminders {
  /** The bell name that a reminder has in rules and in the history. */
  public static final String NAME = "Reminder";

  private static final int TIMES = 3;

  /** An entry's next reminder, counting from 1, and the task that cancels its timer. */
  private record Next(int number, Runnable cancel) {}

  private final WaitingList list;
  private final LongSupplier seconds;
  private final Consumer<WaitingBell> remind;
  private final Owner loop;
  private final Map<WaitingBell, Next> next = new HashMap<>();
  private long secondsInUse;

  /** {@code seconds} gives the time between reminders, or 0 for none. */
  Reminders(WaitingList list, LongSupplier seconds, Consumer<WaitingBell> remind, Owner loop) {
    this.list = list;
    this.seconds = seconds;
    this.remind = remind;
    this.loop = loop;
    list.onChange(this::follow);
  }

  /** Restarts the timers if a reload has changed the time between reminders. */
  public void reloaded() {
    follow(list.entries());
  }

  private void follow(List<WaitingBell> entries) {
    loop.check();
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
      if (entry.bell().work().kind() == Kind.ATTENTION && !next.containsKey(entry)) {
        schedule(entry, 1);
      }
    }
  }

  private void schedule(WaitingBell entry, int number) {
    Runnable cancel = () -> {};
    if (number <= TIMES && secondsInUse != 0) {
      cancel = loop.after(SECONDS.toMillis(secondsInUse), () -> ring(entry, number));
    }
    next.put(entry, new Next(number, cancel));
  }

  private void ring(WaitingBell entry, int number) {
    schedule(entry, number + 1);
    remind.accept(entry);
  }
}
