package belfry.agent.terminal;

import belfry.common.posix.Posix;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the socket of a tmux client or server, from how it was started. */
public final class TmuxSocket {
  private TmuxSocket() {}

  public static Path of(int client) {
    String directory = Processes.variable(client, "TMUX_TMPDIR");
    Path sockets = Path.of(directory.isEmpty() ? "/tmp" : directory, "tmux-" + Posix.userId());
    Path socket = sockets.resolve("default");
    List<String> arguments = Processes.arguments(client);
    Pattern valued = Pattern.compile("-[2CDlNuvV]*([cfLST])(.*)");
    for (int i = 1; i < arguments.size() && arguments.get(i).startsWith("-"); i++) {
      Matcher option = valued.matcher(arguments.get(i));
      if (option.matches()) {
        String value =
            option.group(2).isEmpty() && i + 1 < arguments.size()
                ? arguments.get(++i)
                : option.group(2);
        socket =
            option.group(1).equals("L")
                ? sockets.resolve(value)
                : option.group(1).equals("S")
                    ? Path.of(Processes.workingDirectory(client)).resolve(value)
                    : socket;
      }
    }
    return socket;
  }
}
