package belfry.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that the rig started, with its output in a file. */
public final class Child implements AutoCloseable {
  private final String name;
  private final Process process;
  private final Path log;

  Child(ProcessBuilder builder, Path log) {
    this.log = log;
    name = String.join(" ", builder.command());
    process =
        Rig.unchecked(() -> builder.redirectErrorStream(true).redirectOutput(log.toFile()).start());
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Whether SIGABRT or SIGSEGV ended it. */
  boolean hasCrashed() {
    return !process.isAlive() && List.of(128 + 6, 128 + 11).contains(process.exitValue());
  }

  public String output() {
    return new String(Rig.unchecked(() -> Files.readAllBytes(log)), UTF_8);
  }

  public long count(String text) {
    return output().lines().filter(line -> line.contains(text)).count();
  }

  public Child await(String text) {
    return await(text, 1);
  }

  /** Waits until that many lines hold the text. */
  public Child await(String text, long times) {
    Await.until(
        () -> times + " x \"" + text + "\" from " + name + ", which said:\n" + output(),
        () -> count(text) >= times);
    return this;
  }

  public int status() {
    if (!Rig.unchecked(() -> process.waitFor(Await.LIMIT_NANOS, TimeUnit.NANOSECONDS))) {
      throw new AssertionError(
          "gave up waiting for the end of " + name + ", which said:\n" + output());
    }
    return process.exitValue();
  }

  /** The output once it has ended, however it did. */
  public String fullOutput() {
    status();
    return output();
  }

  /** The output of a command that must succeed. */
  public String succeed() {
    assertThat(status()).as("status of %s, which said:%n%s", name, output()).isZero();
    return output();
  }

  /** For a command that may take minutes. */
  public String succeedEventually() {
    Rig.unchecked(() -> process.waitFor(15, TimeUnit.MINUTES));
    return succeed();
  }

  /** The output of a command that must fail with that status. */
  public String fail(int expected) {
    assertThat(status()).as("status of %s, which said:%n%s", name, output()).isEqualTo(expected);
    return output();
  }

  /** Writes a line to its standard input. */
  public void send(String line) {
    PrintStream input = new PrintStream(process.getOutputStream(), true, UTF_8);
    input.println(line);
  }

  public void signal(String signal) {
    signal(pid(), signal);
  }

  public static void signal(long pid, String signal) {
    Rig.unchecked(
        () -> new ProcessBuilder("sh", "-c", "kill -" + signal + " " + pid).start().waitFor());
  }

  /** Ends it with no chance to tidy up. */
  public void kill() {
    process.destroyForcibly();
    status();
  }

  /** Asks it to end, as a user would, and gives it time to do so. */
  @Override
  public void close() {
    end(SECONDS.toMillis(3));
  }

  /**
   * Ends it once the test is over. An X server gets a moment to remove its socket from /tmp. Java
   * gets none, since it takes 300 ms to exit and leaves nothing outside the rig's home.
   */
  void discard() {
    if (process.isAlive()) {
      end(process.info().command().orElse("").endsWith("/java") ? 0 : 300);
    }
  }

  private void end(long graceMillis) {
    List<ProcessHandle> descendants =
        process.isAlive() ? process.descendants().toList() : List.of();
    process.destroy();
    if (!Rig.unchecked(() -> process.waitFor(graceMillis, TimeUnit.MILLISECONDS))) {
      kill();
    }
    descendants.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public String toString() {
    String output = output();
    return "--- " + name + "\n" + output.substring(Math.max(0, output.length() - 1500));
  }
}
