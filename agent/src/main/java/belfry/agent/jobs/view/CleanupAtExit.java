package belfry.agent.jobs.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Programs;
import belfry.common.Text;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Runs commands when the agent ends, even by SIGKILL, so that no status bar goes on showing jobs
 * that nobody keeps true. A shell holds the latest list of them, and runs it when our end of its
 * pipe closes. The shell is started only when there is a first command.
 *
 * <p>Its methods block, and the lock is there because each view calls them from its own pool.
 */
public final class CleanupAtExit {
  private static final String SCRIPT =
      "trap '' HUP INT TERM; while IFS= read -r line; do last=$line; done; eval \"$last\"";

  private final Map<Object, List<String>> commands = new HashMap<>();
  private @Nullable Process shell;

  /** Replaces the command that had that name. */
  public synchronized void put(Object name, List<String> command) {
    boolean fitsOnALine = command.stream().noneMatch(word -> word.contains("\n"));
    if (fitsOnALine && !command.equals(commands.put(name, command))) {
      send();
    }
  }

  synchronized void remove(Object name) {
    if (commands.remove(name) != null) {
      send();
    }
  }

  private void send() {
    StringBuilder line = new StringBuilder();
    for (List<String> command : commands.values()) {
      command.forEach(word -> line.append(Text.shellWord(word)).append(' '));
      line.append("& ");
    }
    try {
      if (shell == null || !shell.isAlive()) {
        shell =
            Programs.builder(List.of("/bin/sh", "-c", SCRIPT))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
      }
      shell.getOutputStream().write((line + "wait\n").getBytes(UTF_8));
      shell.getOutputStream().flush();
    } catch (IOException e) {
      LoggerFactory.getLogger(CleanupAtExit.class).debug("no cleanup at exit: {}", e.getMessage());
    }
  }
}
