package belfry.common.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Threads;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;

/**
 * Writes log lines to standard error. It keeps a thread for that, so that a pipe which nobody reads
 * holds nothing else up. Any thread may log, so a lock guards the queue. Lines that find the queue
 * full are dropped and counted.
 */
public final class LogLines {
  private static final int MAX_WAITING_CHARACTERS = 2 << 20;
  private static final long FLUSH_MILLIS = 500;
  private static final Object LOCK = new Object();

  @GuardedBy("LOCK")
  private static StringBuilder waiting = new StringBuilder();

  @GuardedBy("LOCK")
  private static boolean started;

  @GuardedBy("LOCK")
  private static boolean writing;

  @GuardedBy("LOCK")
  private static long dropped;

  private LogLines() {}

  public static long dropped() {
    synchronized (LOCK) {
      return dropped;
    }
  }

  /** Waits for the lines so far to be written, but not for long. */
  public static void flush() {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(FLUSH_MILLIS);
    while (!isWritten() && System.nanoTime() < deadline) {
      Threads.pause(1);
    }
  }

  static void add(String line) {
    synchronized (LOCK) {
      if (waiting.length() > MAX_WAITING_CHARACTERS) {
        dropped++;
        return;
      }
      waiting.append(line).append('\n');
      LOCK.notifyAll();
      if (!started) {
        started = true;
        Threads.start("log", LogLines::write);
      }
    }
  }

  private static boolean isWritten() {
    synchronized (LOCK) {
      return !writing && waiting.isEmpty();
    }
  }

  private static void write() {
    PrintStream error = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    try {
      for (long told = 0; ; ) {
        error.print(take());
        long lost = dropped() - told;
        if (lost > 0) {
          error.println("warning: " + lost + " lines were dropped while nothing read them");
          told += lost;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static String take() throws InterruptedException {
    synchronized (LOCK) {
      writing = false;
      while (waiting.isEmpty()) {
        LOCK.wait();
      }
      writing = true;
      String lines = waiting.toString();
      waiting = new StringBuilder();
      return lines;
    }
  }
}
