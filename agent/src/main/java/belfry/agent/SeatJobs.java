package belfry.agent;

import belfry.agent.desktop.Desktop;
import belfry.agent.identify.place.PaneSearch;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.place.UserFocus;
import belfry.agent.identify.place.Visits;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.view.Badges;
import belfry.agent.jobs.view.CleanupAtExit;
import belfry.agent.jobs.view.JobsFile;
import belfry.agent.jobs.view.StatusFile;
import belfry.agent.jobs.watch.PlaceWatch;
import belfry.agent.jobs.watch.ProcessWatch;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.common.Pools;
import java.util.List;
import java.util.function.Supplier;

/** Builds a seat's jobs with their watchers and views, and opens and closes their files. */
final class SeatJobs {
  final JobBoard board;
  final PlaceWatch watch;
  final JobCommands commands;
  final CleanupAtExit cleanup = new CleanupAtExit();

  private final ProcessTable processes;
  private final String seatName;
  private final EventLoop loop;
  private final Clock clock;
  private Runnable closeFiles = () -> {};

  SeatJobs(
      ProcessTable processes,
      PlaceFinder places,
      Supplier<Desktop> desktop,
      String seatName,
      EventLoop loop,
      Clock clock) {
    this.processes = processes;
    this.seatName = seatName;
    this.loop = loop;
    this.clock = clock;
    board = new JobBoard(bell -> new UserFocus(desktop.get(), clock).isInView(bell), loop, clock);
    watch = new PlaceWatch(board, new PaneSearch(places), desktop, Pools.work(1, 1), loop, clock);
    commands =
        new JobCommands(board, watch::refresh, new Visits(places, desktop, loop), loop, clock);
    board.follow(watch::follow);
    board.follow(new ProcessWatch(board, loop)::follow);
    board.follow(new Badges(places, cleanup, loop)::follow);
  }

  /** Takes over the last agent's jobs. It blocks, so it must not run on the event loop. */
  void openFiles() {
    StatusFile status = new StatusFile(seatName, cleanup);
    JobsFile saved = new JobsFile(seatName, processes, clock);
    List<Job> left = saved.read();
    loop.execute(
        () -> {
          if (!left.isEmpty()) {
            board.apply(new JobEvent.Restored(left));
          }
          status.follow(board.jobs());
          board.follow(status::follow);
          board.follow(saved::follow);
          closeFiles =
              () -> {
                board.publish();
                saved.close();
                status.close();
              };
        });
  }

  /** For when the control socket is open. */
  void rehearseFocus() {
    FocusRehearsal.soon(seatName, loop);
  }

  void close() {
    closeFiles.run();
  }
}
