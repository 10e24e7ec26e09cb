package belfry.agent.identify.tmux;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import belfry.common.posix.Posix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the socket of a tmux client or server, from how it was started. As in tmux, {@code -S}
 * comes first, then {@code -L}, then {@code $TMUX}, and then the default.
 */
final class TmuxSocket {
  private static final Pattern FLAG_WITH_VALUE = Pattern.compile("-[2CDlNuvV]*([cfLST])(.*)");

  private TmuxSocket() {}

  static Path of(ProcessTable processes, int pid) {
    return of(
        processes.arguments(pid),
        name -> processes.variable(pid, name),
        Path.of(processes.workingDirectory(pid)));
  }

  /**
   * The command that talks to that process's server. It uses the process's own executable, since
   * another version of tmux may not speak the same protocol. It names that by its path and not
   * through /proc, because the pid may later be reused.
   */
  static List<String> command(ProcessTable processes, int pid) {
    String program = processes.executable(pid);
    boolean usable =
        Text.lastPart(program).startsWith("tmux") && processes.isExecutableFile(program);
    return List.of(usable ? program : "tmux", "-u", "-S", of(processes, pid).toString());
  }

  static Path of(List<String> arguments, UnaryOperator<String> environment, Path workingDirectory) {
    Map<String, String> flags = flags(arguments);
    String inherited = flags.containsKey("L") ? "" : environment.apply("TMUX").split(",", 2)[0];
    String path = flags.getOrDefault("S", inherited);
    if (!path.isEmpty()) {
      return workingDirectory.resolve(path);
    }
    String chosen = environment.apply("TMUX_TMPDIR");
    Path directory = workingDirectory.resolve(chosen);
    return (chosen.isEmpty() || !Files.exists(directory) ? Path.of("/tmp") : directory)
        .resolve("tmux-" + Posix.userId() + "/" + flags.getOrDefault("L", "default"));
  }

  /** The values of tmux's own flags, which come before its command. */
  private static Map<String, String> flags(List<String> arguments) {
    Map<String, String> flags = new HashMap<>();
    for (int i = 1; i < arguments.size() && arguments.get(i).startsWith("-"); i++) {
      Matcher flag = FLAG_WITH_VALUE.matcher(arguments.get(i));
      if (flag.matches()) {
        boolean apart = flag.group(2).isEmpty() && i + 1 < arguments.size();
        flags.put(flag.group(1), apart ? arguments.get(++i) : flag.group(2));
      }
    }
    return flags;
  }
}
