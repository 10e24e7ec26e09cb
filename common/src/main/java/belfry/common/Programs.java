package belfry.common;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;

/** Runs the other programs that Belfry leans on, none of which may hold it up for long. */
public final class Programs {
  private static final int QUESTION_MILLIS = 3000;

  private Programs() {}

  /** It gets the user's own environment, without what the launcher set for the JVM. */
  public static ProcessBuilder builder(List<String> command) {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    Map<String, String> environment = builder.environment();
    environment.remove("MALLOC_ARENA_MAX");
    String locale = environment.remove("BELFRY_LC_ALL");
    if (locale != null) {
      environment.compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
    }
    return builder;
  }

  /** What it prints; empty if it is missing, fails or stalls. */
  public static String output(String... command) {
    return output(QUESTION_MILLIS, List.of(command));
  }

  public static String output(int millis, List<String> command) {
    try {
      return Text.decode(run(builder(command), new byte[0], 1 << 20, millis));
    } catch (IOException e) {
      return "";
    }
  }

  /**
   * Gives it a short input, and returns at most {@code maxBytes} of its output. Throws if it fails
   * or takes too long.
   */
  public static byte[] run(ProcessBuilder builder, byte[] input, int maxBytes, int millis)
      throws IOException {
    String name = builder.command().get(0);
    Process process = builder.start();
    // On a thread of its own, since a child of the program may hold the pipe open after it is
    // killed.
    FutureTask<byte[]> reading =
        new FutureTask<>(
            () -> {
              try (OutputStream in = process.getOutputStream()) {
                in.write(input);
              }
              byte[] output = process.getInputStream().readNBytes(maxBytes);
              if (output.length < maxBytes && process.waitFor() != 0) {
                throw new IOException(name + " failed");
              }
              return output;
            });
    Threads.start("program", reading);
    try {
      return reading.get(millis, MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IOException(name + " failed");
    } catch (TimeoutException e) {
      throw new IOException(name + " did not end in time");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } finally {
      process.toHandle().destroyForcibly();
    }
  }
}
