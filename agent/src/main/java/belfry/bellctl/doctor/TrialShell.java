package belfry.bellctl.doctor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Pty;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * The user's shell, with its own start-up files, on a pty that nobody sees.
 *
 * <p>A start-up file may ask a question or attach tmux, and a key typed ahead would then reach the
 * user's real session. So the shell makes a file, the {@link #mark}, when its start-up ends and in
 * each line that we give it. We type only after that, and only while the shell itself is reading.
 */
final class TrialShell implements AutoCloseable {
  private static final int ANSWER_MILLIS = 5000;
  private static final int HANG_UP_MILLIS = 500;
  private static final int STEADY_MILLIS = 100;
  private static final int POLL_MILLIS = 10;

  /** The first tty that a new session's leader opens becomes its controlling terminal. */
  private static final String ON_TTY = "exec <>\"$0\" >&0 2>&0; stty rows 24 cols 80; exec \"$@\"";

  private final String shell;
  private final Path directory;
  private final Pty pty;
  private final Process process;

  /** {@code directory} is private, and its path needs no quotes. */
  TrialShell(String shell, Path directory) throws IOException {
    this.shell = shell;
    this.directory = directory;
    ProcessBuilder builder = Programs.builder(List.of());
    Map<String, String> environment = builder.environment();
    // The start-up file may ring a bell, and the doctor must make no sound.
    environment.put("BELFRY_SOCKET", "/dev/null");
    // A file that starts tmux skips that inside tmux. If it does not, it finds no server here.
    environment.put("TMUX", directory.resolve("tmux") + ",0,0");
    environment.putIfAbsent("TERM", "xterm");
    List<String> arguments = prepare(environment);
    pty = new Pty();
    List<String> command = new ArrayList<>(List.of("setsid", "sh", "-c", ON_TTY));
    command.addAll(List.of(pty.tty().toString(), shell));
    command.addAll(arguments);
    try {
      process = builder.command(command).start();
    } catch (IOException e) {
      pty.close();
      throw e;
    }
  }

  /** A command, for any shell, that each line must run to show that it got that far. */
  String mark() {
    return "true >" + markFile();
  }

  /** Types a line at the next prompt. The space keeps it out of most histories. */
  void type(String line) throws IOException {
    awaitPrompt();
    Files.delete(markFile());
    pty.type(" " + line + "\r");
  }

  /** fish takes single keys even between a prompt's commands, so one look is not enough. */
  void awaitPrompt() throws IOException {
    if (!await(ANSWER_MILLIS, () -> isAtPrompt() && !await(STEADY_MILLIS, () -> !isAtPrompt()))) {
      throw new IOException(shell + " gave no prompt");
    }
  }

  /** Returns whether the condition came true in time. The shell may print meanwhile. */
  boolean await(int millis, BooleanSupplier condition) {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(millis);
    while (!condition.getAsBoolean()) {
      if (!process.isAlive() || System.nanoTime() - deadline > 0) {
        return false;
      }
      if (!pty.discardOutput()) {
        Threads.pause(POLL_MILLIS);
      }
    }
    return true;
  }

  /** Hangs up, as closing a terminal's window does. */
  @Override
  public void close() {
    pty.close();
    try {
      process.waitFor(HANG_UP_MILLIS, MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Arranges for the first mark, and returns the shell's arguments. */
  private List<String> prepare(Map<String, String> environment) throws IOException {
    switch (shell) {
      case "fish" -> {
        // A newer fish would wait for the terminal to answer its queries.
        environment.merge("fish_features", "no-query-term", (own, ours) -> own + "," + ours);
        return List.of("-i", "--private", "--init-command", mark());
      }
      case "zsh" -> {
        Files.writeString(directory.resolve(".zshenv"), zshenv());
        environment.put("ZDOTDIR", directory.toString());
        // zsh may save a line in its history before it runs it, unless this option is set.
        return List.of("-i", "-o", "histignorespace");
      }
      default -> {
        Path file = Files.writeString(directory.resolve("bashrc"), ". ~/.bashrc\n" + mark() + "\n");
        return List.of("--rcfile", file.toString(), "-i");
      }
    }
  }

  /** Hands over to the user's own files. zsh runs a scheduled command just before a prompt. */
  private String zshenv() {
    String restore =
        UserPaths.variable("ZDOTDIR")
            .map(own -> "ZDOTDIR=" + Text.shellWord(own.toString()))
            .orElse("unset ZDOTDIR");
    return """
        %s
        sched +0 '%s'
        [[ ! -r ${ZDOTDIR-$HOME}/.zshenv ]] || source "${ZDOTDIR-$HOME}/.zshenv"
        """
        .formatted(restore, mark());
  }

  private Path markFile() {
    return directory.resolve("mark");
  }

  /** A command that runs at the prompt may still replace the shell, or take the tty as a child. */
  private boolean isAtPrompt() {
    return Files.exists(markFile())
        && pty.takesSingleKeys()
        && isTheShellAndAsleep()
        && process.descendants().noneMatch(this::readsTheTty);
  }

  private boolean isTheShellAndAsleep() {
    try {
      return Files.readString(Path.of("/proc/" + process.pid() + "/stat"))
          .contains("(" + shell + ") S ");
    } catch (IOException ended) {
      return false;
    }
  }

  private boolean readsTheTty(ProcessHandle child) {
    try {
      Path input = Files.readSymbolicLink(Path.of("/proc/" + child.pid() + "/fd/0"));
      return input.equals(pty.tty()) || input.equals(Path.of("/dev/tty"));
    } catch (IOException unknown) {
      // A setgid program, as screen may be, hides its descriptors.
      return Files.exists(Path.of("/proc/" + child.pid() + "/fd"))
          && !Files.isReadable(Path.of("/proc/" + child.pid() + "/fd"));
    }
  }
}
