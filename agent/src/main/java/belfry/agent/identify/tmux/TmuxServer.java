package belfry.agent.identify.tmux;

import belfry.agent.identify.process.ProcessTable;
import belfry.bellctl.setup.Tmux;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A tmux server that this user runs from this home directory. */
public record TmuxServer(int pid, Path socket) {
  private static final int ANSWER_MILLIS = 3000;
  private static final int MAX_ANSWER_BYTES = 1 << 20;

  public static List<TmuxServer> running() {
    Map<Path, TmuxServer> bySocket = new TreeMap<>();
    for (int pid : ProcessTable.SYSTEM.all()) {
      if (ProcessTable.SYSTEM.name(pid).equals("tmux: server")
          && isOurs(pid)
          && ProcessTable.SYSTEM.variable(pid, "HOME").equals(UserPaths.home().toString())) {
        Path socket = TmuxSocket.of(ProcessTable.SYSTEM, pid);
        bySocket.put(socket, new TmuxServer(pid, socket));
      }
    }
    return List.copyOf(bySocket.values());
  }

  /** Root sees everyone's servers, and a tmux client runs what its server tells it to. */
  private static boolean isOurs(int pid) {
    try {
      return Files.getAttribute(Path.of("/proc/" + pid), "unix:uid").equals(Posix.userId());
    } catch (IOException gone) {
      return false;
    }
  }

  /** What a tmux command prints. Throws if it fails, or the server does not answer in time. */
  public String ask(String... words) throws IOException {
    List<String> command =
        Stream.concat(TmuxSocket.command(ProcessTable.SYSTEM, pid).stream(), Stream.of(words))
            .toList();
    return Text.decode(
            Programs.run(Programs.builder(command), new byte[0], MAX_ANSWER_BYTES, ANSWER_MILLIS))
        .strip();
  }

  /**
   * The user's own files of settings, in the order that tmux reads them. There is always one,
   * though it may have yet to be made.
   */
  public List<Path> configFiles() throws IOException {
    List<Path> files = new ArrayList<>();
    // It names the file of -f as that was typed. Before 3.2 it names none.
    for (String name : ask("display-message", "-p", "#{config_files}").split(",", -1)) {
      Path file = Path.of("/proc/" + pid + "/cwd").resolve(name);
      if (!file.startsWith("/etc") && Files.isRegularFile(file)) {
        files.add(file.toRealPath());
      }
    }
    if (files.isEmpty()) {
      files.add(Tmux.usualFile());
    }
    return files;
  }
}
