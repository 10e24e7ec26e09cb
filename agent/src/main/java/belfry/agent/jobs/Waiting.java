package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.place.PaneSearch;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.place.Visits;
import belfry.agent.identify.place.WindowSearch;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.v1.FocusReply;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The waiting list as the user meets it: through {@code bellctl waiting}, {@code bellctl focus}, a
 * click on a notification, the status bar's file and reminders. It also starts the watchers that
 * take a bell off the list when the user has been to its place.
 */
public final class Waiting implements AutoCloseable {
  private final WaitingList list;
  private final EventLoop loop;
  private final Visits visits;
  private final PaneWatch panes;
  private final StatusFile file;

  /** {@code seatName} tells this agent's status file from those of the user's other agents. */
  public Waiting(
      WaitingList list,
      PlaceFinder places,
      Supplier<Desktop> desktop,
      String seatName,
      EventLoop loop,
      Clock clock) {
    this.list = list;
    this.loop = loop;
    visits = new Visits(places, desktop, loop);
    panes = new PaneWatch(list, new PaneSearch(places), new WindowSearch(desktop), loop, clock);
    file = new StatusFile(seatName, loop);
    list.onChange(new KeyWatch(list, loop)::follow);
    list.onChange(panes::follow);
    list.onChange(file::follow);
  }

  /**
   * Has {@code ringAgain} called for each question that stays unanswered. {@code seconds} gives the
   * time between reminders, or 0 for none.
   */
  public Reminders startReminders(LongSupplier seconds, Consumer<Bell> ringAgain) {
    return new Reminders(
        list,
        seconds,
        entry -> panes.ifStillWaiting(entry, () -> ringAgain.accept(entry.bell())),
        loop);
  }

  /** Call it once as the agent starts. It blocks, so it must not run on the event loop. */
  public void openStatusFile() {
    file.open();
  }

  /** The list, brought up to date. It blocks, so it must not run on the event loop. */
  public List<WaitingBell> entries() {
    return panes.currentEntries();
  }

  /** Takes the user to where a bell rang, and returns at once. Any thread may call it. */
  public void visitLater(Bell bell) {
    loop.execute(() -> list.visited(bell));
    Pools.WORK.execute(() -> visits.goTo(bell.place()));
  }

  /**
   * Takes the user to the entry at that position, counting from 1. Position 0 means the first entry
   * whose place is known and still exists. It blocks, so it must not run on the event loop.
   */
  public FocusReply visit(int position) {
    while (true) {
      WaitingBell entry = choose(entries(), position);
      loop.execute(() -> list.remove(entry::equals));
      if (!entry.place().isKnown()) {
        throw new Failure(
            who(entry.bell()) + " rang from no terminal or window, so there is nowhere to go");
      }
      Visits.Result visit = visits.goTo(entry.place());
      if (visit.exists()) {
        return FocusReply.newBuilder().setWho(who(entry.bell())).setNote(visit.advice()).build();
      }
      if (position != 0) {
        throw new Failure("the window of " + who(entry.bell()) + " has closed");
      }
    }
  }

  @Override
  public void close() {
    file.close();
  }

  private static WaitingBell choose(List<WaitingBell> entries, int position) {
    if (entries.isEmpty()) {
      throw new Failure("nothing has rung unseen");
    }
    if (position < 0 || position > entries.size()) {
      throw new Failure("the list ends at " + entries.size() + "; see bellctl waiting");
    }
    if (position > 0) {
      return entries.get(position - 1);
    }
    return entries.stream()
        .filter(entry -> entry.place().isKnown())
        .findFirst()
        .orElse(entries.get(0));
  }

  /** Such as {@code make in XTerm}, or whichever half of that is known. */
  private static String who(Bell bell) {
    String className = bell.program().className();
    String where = className.isEmpty() ? bell.place().label() : className;
    String command = bell.work().command();
    return command.isEmpty() || where.isEmpty() ? command + where : command + " in " + where;
  }
}
