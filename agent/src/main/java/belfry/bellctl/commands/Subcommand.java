package belfry.bellctl.commands;

import static java.util.Objects.requireNonNull;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.client.Streams;
import belfry.common.Failure;
import belfry.common.options.Option;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParentCommand;

/**
 * One of bellctl's commands. A subclass declares its arguments with picocli's annotations, calls an
 * agent or a daemon through {@link #daemons}, and reports through {@link #print}, which serves both
 * words and {@code --json}. The table in {@code Bellctl} gives it its name.
 */
public abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable Invocation invocation;

  /** Returns whether it succeeded, or throws a {@link Failure} that says why not. */
  abstract boolean run();

  @Override
  public final Integer call() {
    return run() ? 0 : 1;
  }

  /** Runs it with no arguments, and so with no parser. */
  public final int callBare(Streams streams) {
    invocation = new Invocation(streams);
    return call();
  }

  final Daemons daemons() {
    return requireNonNull(invocation).daemons();
  }

  final void print(ReportRow row) {
    requireNonNull(invocation).print(row);
  }

  /** For a command that asks questions or watches its output. Reports go through {@link #print}. */
  final Streams streams() {
    return requireNonNull(invocation).streams();
  }

  /** Parses an argument. If it is bad, the usage error names it as {@code place}. */
  static <T> T parse(String text, String place, Function<String, T> parser) {
    return new Option<>(place, "VALUE", parser, "").parse(text, place);
  }

  static int percent(String text, String place) {
    return parse(text, place, number -> Option.parseNumber(number, 0, 100));
  }
}
