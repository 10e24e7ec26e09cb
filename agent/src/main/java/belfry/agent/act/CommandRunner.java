package belfry.agent.act;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.decide.rules.ShellCommand;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.common.Programs;
import belfry.common.TokenBucket;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs rules' commands and prints their text, in bounded pools so that no bell waits for them. */
public final class CommandRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CommandRunner.class);
  private static final int MAX_RUNNING = 8;
  private static final int MAX_WAITING = 64;
  private static final int MAX_UNPRINTED = 4096;
  private static final int WARNING_MILLIS = 10_000;

  private final ExecutorService runners = Pools.work(MAX_RUNNING, MAX_WAITING);
  private final ExecutorService printer = Pools.work(1, MAX_UNPRINTED);

  /** A write to a full pipe would hold System.out's lock, and the agent could then not exit. */
  private final PrintStream out =
      new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);

  private final Owner loop;
  private final Clock clock;
  private final TokenBucket warnings;

  public CommandRunner(Owner loop, Clock clock) {
    this.loop = loop;
    this.clock = clock;
    warnings = new TokenBucket(1, WARNING_MILLIS, clock.nanos());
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
   * {@code onFailure} runs on the event loop.
   */
  boolean run(Supplier<ShellCommand> command, long deadline, Runnable onFailure) {
    String tooMany = "commands: " + MAX_RUNNING + " are running, which is the limit";
    return submit(
        runners,
        tooMany,
        () -> {
          if (clock.nanos() > deadline) {
            loop.execute(() -> warn(tooMany));
          } else if (!succeeds(command.get())) {
            loop.execute(onFailure);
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

  private void warn(String problem) {
    loop.check();
    if (warnings.take(clock.nanos())) {
      LOG.warn("dropping {}", problem);
    }
  }
}
