package belfry.soundd.history;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.bell.BellLog;
import belfry.common.bell.HistoryArchive;
import belfry.v1.HistoryEntry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a log's bells to disk. It keeps a thread, the history's writer, so that no disk delays a
 * bell.
 *
 * <p>Any thread may add a bell, so the queue and the flags are safe to share. A reader first writes
 * out what is waiting, and the lock keeps it and the writer from doing that at once.
 */
public final class KeptHistory implements HistoryArchive, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KeptHistory.class);
  private static final int MAX_WAITING = 65_536;
  private static final int WRITE_CHARACTERS = 16_384;

  /** Bells gather this long, so that a crowd costs few writes. */
  private static final int GATHER_MILLIS = 50;

  public final HistoryLimits limits;
  private final HistoryFiles files;
  private final BellLog log;
  private final Queue<HistoryEntry> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
  private final Thread writer = Threads.lowPriority("history").newThread(this::write);
  private final AtomicLong lost = new AtomicLong();
  private final CompletableFuture<Boolean> restored = new CompletableFuture<>();
  private volatile boolean closed;
  private volatile boolean asleep;
  private volatile String problem = "";

  public KeptHistory(Path directory, HistoryLimits limits, BellLog log, Clock clock) {
    this.limits = limits;
    this.log = log;
    files = new HistoryFiles(directory, limits, clock);
    log.setArchive(this);
    writer.start();
  }

  @Override
  public void add(HistoryEntry entry) {
    if (!waiting.offer(entry)) {
      lost.incrementAndGet();
    } else if (asleep) {
      LockSupport.unpark(writer);
    }
  }

  @Override
  public void awaitRestored() {
    restored.join();
  }

  @Override
  public void read(long sinceUnixMillis, String agent, Predicate<HistoryEntry> reader) {
    flush();
    files.read(sinceUnixMillis, agent, reader);
  }

  /** Why the last bells were not written, or empty. */
  public String problem() {
    return problem;
  }

  @Override
  public void close() {
    log.setArchive(null);
    closed = true;
    LockSupport.unpark(writer);
    Threads.await(writer);
  }

  private void write() {
    try {
      log.restore(files.latest(BellLog.HISTORY));
    } finally {
      restored.complete(true);
    }
    while (!closed) {
      asleep = true;
      if (waiting.isEmpty()) {
        prune();
        LockSupport.parkNanos(MILLISECONDS.toNanos(limits.millis() / HistoryFiles.SHARES));
      }
      asleep = false;
      Threads.pause(GATHER_MILLIS);
      flush();
    }
    flush();
  }

  private synchronized void prune() {
    files.prune();
  }

  private synchronized void flush() {
    while (!waiting.isEmpty()) {
      StringBuilder lines = new StringBuilder();
      int count = 0;
      for (HistoryEntry entry;
          lines.length() < WRITE_CHARACTERS && (entry = waiting.poll()) != null;
          count++) {
        HistoryLine.append(lines, entry, limits.titles());
      }
      try {
        files.append(lines.toString());
        problem = "";
      } catch (IOException | Failure e) {
        if (problem.isEmpty()) {
          LOG.warn("cannot keep the history: {}", Failure.reason(e));
        }
        problem = Failure.reason(e);
        lost.addAndGet(count);
      }
    }
    if (problem.isEmpty() && lost.get() > 0) {
      LOG.warn("{} bells are missing from the kept history", lost.getAndSet(0));
    }
  }
}
