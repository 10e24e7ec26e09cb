package belfry.agent.act;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.decide.rules.ShellCommand;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Programs;
import belfry.common.Threads;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs rules' commands and prints their text, beside the bell's path and within bounds. */
public final class CommandRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CommandRunner.class);
  private static final int MAX_RUNNING = 8;
  private static final int MAX_WAITING = 64;
  private static final int MAX_UNPRINTED = 4096;
  private static final long WARNING_NANOS = SECONDS.toNanos(10);

  private final ThreadPoolExecutor runners = pool("command", MAX_RUNNING, MAX_WAITING);
  private final ThreadPoolExecutor printer = pool("print", 1, MAX_UNPRINTED);

  /** Not System.out, whose lock a full pipe would keep from the exit. */
  private final PrintStream out =
      new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);

  private final Clock clock;

  @GuardedBy("this")
  private long lastWarning;

  public CommandRunner(Clock clock) {
    this.clock = clock;
    lastWarning = clock.nanos() - WARNING_NANOS;
  }

  void print(String text) {
    submit(
        printer,
        "output: nothing is reading it",
        () -> {
          out.print(text);
        });
  }

  /**
   * A command that cannot start by the deadline is dropped. Returns false if too many are waiting.
   */
  boolean run(Supplier<ShellCommand> command, long deadline, Runnable onFailure) {
    String tooMany = "commands: " + MAX_RUNNING + " are running, which is the limit";
    return submit(
        runners,
        tooMany,
        () -> {
          if (clock.nanos() > deadline) {
            warn(tooMany);
          } else if (!succeeds(command.get())) {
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
        Programs.builder(List.of("/bin/sh", "-c", command.script()))
            .inheritIO()
            .redirectInput(new File("/dev/null"));
    shell.environment().putAll(command.environment());
    try {
      return shell.start().waitFor() == 0;
    } catch (IOException e) {
      LOG.warn("cannot run a command: {}", Failure.reason(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return false;
  }

  private boolean submit(Executor executor, String problem, Runnable task) {
    try {
      executor.execute(task);
      return true;
    } catch (RejectedExecutionException e) {
      warn(problem);
      return false;
    }
  }

  private synchronized void warn(String problem) {
    if (clock.nanos() - lastWarning >= WARNING_NANOS) {
      lastWarning = clock.nanos();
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
