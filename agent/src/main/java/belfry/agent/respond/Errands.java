package belfry.agent.respond;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.rules.ShellCommand;
import belfry.common.Failure;
import belfry.common.Threads;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs rules' commands and prints their text, beside the bell's path and within bounds. */
final class Errands implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Errands.class);
  private static final int MAX_RUNNING = 8;
  private static final int MAX_WAITING = 64;
  private static final int MAX_UNPRINTED = 4096;
  private static final long WARNING_NANOS = SECONDS.toNanos(10);

  private final ThreadPoolExecutor runners = pool("command", MAX_RUNNING, MAX_WAITING);
  private final ThreadPoolExecutor printer = pool("print", 1, MAX_UNPRINTED);
  private long lastWarning = System.nanoTime() - WARNING_NANOS;

  void print(String text) {
    submit(
        printer,
        "output: nothing is reading it",
        () -> {
          System.out.print(text);
          System.out.flush();
        });
  }

  /** A command that cannot start by the deadline is dropped. */
  void run(ShellCommand command, long deadline, Runnable onFailure) {
    String tooMany = "commands: " + MAX_RUNNING + " are running, which is the limit";
    submit(
        runners,
        tooMany,
        () -> {
          if (System.nanoTime() > deadline) {
            warn(tooMany);
          } else if (!succeeds(command)) {
            onFailure.run();
          }
        });
  }

  /** Commands that are running go on. */
  @Override
  public void close() {
    runners.shutdown();
    printer.shutdown();
  }

  private static boolean succeeds(ShellCommand command) {
    ProcessBuilder shell =
        new ProcessBuilder("/bin/sh", "-c", command.script())
            .inheritIO()
            .redirectInput(new File("/dev/null"));
    Map<String, String> environment = shell.environment();
    environment.putAll(command.environment());
    // The launcher set these for the JVM alone.
    environment.remove("MALLOC_ARENA_MAX");
    String locale = environment.remove("BELFRY_LC_ALL");
    if (locale != null) {
      environment.compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
    }
    try {
      return shell.start().waitFor() == 0;
    } catch (IOException e) {
      LOG.warn("cannot run a command: {}", Failure.reason(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return false;
  }

  private void submit(Executor executor, String problem, Runnable task) {
    try {
      executor.execute(task);
    } catch (RejectedExecutionException e) {
      warn(problem);
    }
  }

  private synchronized void warn(String problem) {
    if (System.nanoTime() - lastWarning >= WARNING_NANOS) {
      lastWarning = System.nanoTime();
      LOG.warn("dropping {}", problem);
    }
  }

  private static ThreadPoolExecutor pool(String name, int threads, int waiting) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads, threads, 5, SECONDS, new LinkedBlockingQueue<>(waiting), Threads.named(name));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
