package belfry.agent.identify.process;

import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.source.Source;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.posix.Inotify;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Close times of the user's ttys, from inotify. Wayland says neither which window rang nor where a
 * key went, and the kernel's own times are too coarse to tell us instead.
 *
 * <p>A busy tty would wake us at each write. So after one write we stop listening to its output for
 * a moment, and take it to be written all that while. A quiet tty costs nothing.
 *
 * <p>It has a lock, because a search on another thread must first take the reports that the event
 * loop has not read yet. One of those may be the BEL itself.
 */
public final class WatchedTtyTimes implements TtyTimes, Source {
  private static final String DIRECTORY = "/dev/pts";
  static final int REST_MILLIS = 500;

  /** A key may be read this long before the earliest moment of the BEL that answers it. */
  private static final int KEY_LEAD_MILLIS = 100;

  /** Output with no longer pause than this is one run, and a run this long makes a tty busy. */
  static final int RUN_MILLIS = 1000;

  private static final long RESTING = Long.MAX_VALUE;

  /** What we know of one tty. */
  private static final class Uses {
    private final String path;
    private long read;
    private long runBegan;

    /** It is {@link #RESTING} while we do not listen to its output. */
    private long writtenUntil;

    private Uses(String path) {
      this.path = path;
    }
  }

  private final TtyTimes kernel = new KernelTtyTimes();
  private final Inotify inotify = new Inotify();
  private final Owner loop;
  private final Clock clock;

  @GuardedBy("this")
  private final Map<Integer, Uses> byWatch = new HashMap<>();

  public WatchedTtyTimes(Owner loop, Clock clock) {
    this.loop = loop;
    this.clock = clock;
    inotify.add(DIRECTORY, Inotify.FILE_CREATED);
    watchNewTtys();
  }

  @Override
  public synchronized boolean mayHaveOutput(Tty tty, long since) {
    takeAllReports();
    return kernel.mayHaveOutput(tty, since)
        && (mayBeWritten(tty.path(), since) || mayBeWritten(KernelTtyTimes.ANY_TTY, since));
  }

  @Override
  public synchronized boolean wasBusyBefore(Tty tty, long since) {
    takeAllReports();
    return usesOf(tty.path()).filter(uses -> uses.runBegan < since - RUN_MILLIS).isPresent();
  }

  @Override
  public synchronized Typed typedTo(Tty tty, long since) {
    takeAllReports();
    if (wasRead(tty.path(), since)) {
      return Typed.JUST_NOW;
    }
    return wasRead(KernelTtyTimes.ANY_TTY, since) ? Typed.PERHAPS : Typed.NO;
  }

  @Override
  public synchronized boolean step() {
    List<Inotify.Report> reports = inotify.take();
    for (Inotify.Report report : reports) {
      Uses uses = byWatch.get(report.watch());
      if (uses == null) {
        watchNewTtys();
      } else if (report.has(Inotify.READ)) {
        uses.read = clock.epochMillis();
      } else if (report.has(Inotify.WRITTEN)) {
        noteWrite(uses);
      } else {
        byWatch.remove(report.watch());
      }
    }
    return !reports.isEmpty();
  }

  @Override
  public int[] descriptors() {
    return new int[] {inotify.descriptor()};
  }

  private void takeAllReports() {
    boolean more = true;
    while (more) {
      more = step();
    }
  }

  /** A new tty may have been written before its watch began. Other users' cannot be watched. */
  private synchronized void watchNewTtys() {
    watchIfNew(KernelTtyTimes.ANY_TTY);
    for (String name : Objects.requireNonNullElse(new File(DIRECTORY).list(), new String[0])) {
      if (Character.isDigit(name.charAt(0))) {
        watchIfNew(DIRECTORY + "/" + name);
      }
    }
  }

  @GuardedBy("this")
  private void watchIfNew(String path) {
    if (usesOf(path).isEmpty()) {
      int watch = inotify.add(path, Inotify.READ);
      if (watch >= 0) {
        Uses uses = new Uses(path);
        byWatch.put(watch, uses);
        noteWrite(uses);
      }
    }
  }

  @GuardedBy("this")
  private void noteWrite(Uses uses) {
    long now = clock.epochMillis();
    if (uses.writtenUntil == RESTING) {
      return;
    }
    if (now - uses.writtenUntil > RUN_MILLIS) {
      uses.runBegan = now;
    }
    uses.writtenUntil = RESTING;
    inotify.add(uses.path, Inotify.READ);
    loop.execute(() -> loop.after(REST_MILLIS, () -> endRest(uses)));
  }

  private synchronized void endRest(Uses uses) {
    if (byWatch.containsValue(uses)) {
      inotify.add(uses.path, Inotify.READ | Inotify.WRITTEN);
      uses.writtenUntil = clock.epochMillis();
    }
  }

  @GuardedBy("this")
  private boolean wasRead(String path, long since) {
    return usesOf(path).filter(uses -> uses.read >= since - KEY_LEAD_MILLIS).isPresent();
  }

  @GuardedBy("this")
  private boolean mayBeWritten(String path, long since) {
    return usesOf(path).map(uses -> uses.writtenUntil >= since).orElse(true);
  }

  @GuardedBy("this")
  private Optional<Uses> usesOf(String path) {
    return byWatch.values().stream().filter(uses -> uses.path.equals(path)).findAny();
  }
}
