package belfry.agent;

import belfry.agent.bell.Bell;
import belfry.agent.claim.SeatLock;
import belfry.agent.decide.Policy;
import belfry.agent.identify.PaneSearch;
import belfry.agent.identify.Searches;
import belfry.agent.identify.Visits;
import belfry.agent.jobs.KeyWatch;
import belfry.agent.jobs.PaneWatch;
import belfry.agent.jobs.Reminders;
import belfry.agent.jobs.StatusFile;
import belfry.agent.jobs.WaitingBell;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.paths.UserPaths;
import belfry.v1.FocusReply;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** A seat's waiting list with its followers, and the user's way through it. */
public final class SeatWaiting implements AutoCloseable {
  private static final String FILE = "waiting";

  private final Seat seat;
  private final EventLoop loop;
  private final Visits visits;
  private final PaneWatch panes;
  private final Reminders reminders;
  private final StatusFile file = new StatusFile(this::statusPath);
  private volatile String fileName;

  public SeatWaiting(
      Seat seat,
      String seatName,
      Supplier<Policy> policy,
      Searches searches,
      Visits.DesktopCalls desktop,
      EventLoop loop,
      Clock clock) {
    this.seat = seat;
    this.loop = loop;
    fileName = FILE + "-" + seatName;
    visits = new Visits(searches, desktop);
    panes = new PaneWatch(seat.waiting, new PaneSearch(searches, desktop), loop, clock);
    reminders = new Reminders(() -> policy.get().remindSeconds(), loop, this::remind);
    seat.waiting.onChange(new KeyWatch(seat.waiting, loop)::follow);
    seat.waiting.onChange(panes::follow);
    seat.waiting.onChange(reminders::follow);
    seat.waiting.onChange(file::follow);
  }

  /** A user's first agent takes the file's plain name. It may block. */
  public void openStatusFile() {
    if (new SeatLock(FILE).take()) {
      fileName = FILE;
    }
    file.open();
  }

  /** On the event thread. */
  public void reloaded() {
    reminders.follow(seat.waiting.entries());
  }

  /** From any thread but the event thread. */
  public List<WaitingBell> entries() {
    return panes.currentEntries();
  }

  /** For a notification's click. From any thread. */
  public void visitLater(Bell bell) {
    loop.execute(() -> seat.waiting.visited(bell));
    Threads.start("visit", () -> visits.goTo(bell.place()));
  }

  /**
   * Goes to that entry, counting from 1; for 0, to the first whose place is known and still there.
   * It blocks.
   */
  public FocusReply visit(int position) {
    while (true) {
      WaitingBell entry = choose(entries(), position);
      loop.execute(() -> seat.waiting.remove(entry::equals));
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
    return position > 0
        ? entries.get(position - 1)
        : entries.stream()
            .filter(entry -> entry.place().isKnown())
            .findFirst()
            .orElse(entries.get(0));
  }

  private static String who(Bell bell) {
    String className = bell.program().className();
    String where = className.isEmpty() ? bell.place().label() : className;
    String command = bell.job().command();
    return command.isEmpty() || where.isEmpty() ? command + where : command + " in " + where;
  }

  /** tmux is asked first, since the user may have attached to the pane meanwhile. */
  private void remind(WaitingBell entry) {
    Threads.start(
        "remind",
        () -> {
          if (entries().contains(entry)) {
            loop.execute(() -> seat.remind(entry.bell()));
          }
        });
  }

  private Path statusPath() {
    return UserPaths.makePrivate(UserPaths.running()).resolve(fileName);
  }
}
