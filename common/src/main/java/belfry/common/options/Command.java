package belfry.common.options;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.log.LineLoggers;
import belfry.common.log.LogLines;
import belfry.common.posix.Signals;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.slf4j.LoggerFactory;

/** Wraps each command's main method: it names the log's lines, reports failures, and exits. */
public final class Command {
  private static final int EXIT_MILLIS = 2500;

  /** It is set once at the start, and is volatile because any thread may read it. */
  private static volatile String name = "belfry";

  private Command() {}

  public static String name() {
    return name;
  }

  public static String version() {
    return Objects.requireNonNullElse(
        Command.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** Runs a reload that nobody waits for. If it fails, the old configuration stands. */
  public static void reload(Runnable reload) {
    try {
      reload.run();
    } catch (Failure failure) {
      LoggerFactory.getLogger(Command.class)
          .warn("{}; keeping the old configuration", failure.getMessage());
    }
  }

  /** Runs {@code body} and exits with its status, or with that of its failure. */
  public static void run(String commandName, IntSupplier body) {
    name = commandName;
    LineLoggers.setCommandName(commandName);
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, bug) -> {
          // A process with a dead thread would swallow bells in silence, so we end it. That also
          // gives X its own beep back.
          try {
            LoggerFactory.getLogger(Command.class)
                .error("internal error in {}", thread.getName(), bug);
            LogLines.flush();
          } finally {
            Runtime.getRuntime().halt(1);
          }
        });
    int status;
    try {
      status = body.getAsInt();
    } catch (Failure failure) {
      LoggerFactory.getLogger(Command.class).error("{}", failure.getMessage());
      status = failure.exitStatus();
    }
    System.out.flush();
    LogLines.flush();
    Readiness.exiting(status);
    System.exit(status);
  }

  /**
   * Runs {@code stop} at SIGTERM or SIGINT. If something that cannot be interrupted then holds the
   * exit up, the process ends anyway.
   */
  public static void onTermination(Runnable stop) {
    Signals.onTermination(
        () -> {
          stop.run();
          Threads.pause(EXIT_MILLIS);
          Runtime.getRuntime().halt(0);
        });
  }
}
