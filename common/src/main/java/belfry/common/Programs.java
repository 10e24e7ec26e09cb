package belfry.common;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.posix.MemoryFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;

/** Runs other programs for Belfry, always with a time limit. */
public final class Programs {
  private static final int QUESTION_MILLIS = 3000;

  private Programs() {}

  /**
   * Prepares a program to run in the user's own environment, without the variables that the
   * launcher set for the JVM.
   */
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

  /** Returns what the program prints, or an empty string if it is missing, fails or stalls. */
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

  /** Returns at most {@code maxBytes} of its output. Throws if it fails or takes too long. */
  public static byte[] run(ProcessBuilder builder, byte[] input, int maxBytes, int millis)
      throws IOException {
    String name = builder.command().get(0);
    // We use files and not pipes, because a child or server of the program could hold a pipe open
    // for ever.
    try (MemoryFile in = new MemoryFile();
        MemoryFile out = new MemoryFile()) {
      Files.write(in.path(), input);
      Process process =
          builder.redirectInput(in.path().toFile()).redirectOutput(out.path().toFile()).start();
      if (!process.waitFor(millis, MILLISECONDS)) {
        process.destroyForcibly();
        throw new IOException(name + " did not end in time");
      }
      if (process.exitValue() != 0) {
        throw new IOException(name + " failed");
      }
      try (InputStream output = Files.newInputStream(out.path())) {
        return output.readNBytes(maxBytes);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
