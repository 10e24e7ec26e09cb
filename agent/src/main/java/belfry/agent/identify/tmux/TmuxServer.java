package belfry.agent.identify.tmux;

import belfry.agent.identify.process.ProcessTable;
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

  /** The user's tmux.conf. If there is none yet, this is where to make it. */
  public static Path usualConfigFile() {
    Path underConfig = UserPaths.allConfig().resolve("tmux/tmux.conf");
    return Files.exists(underConfig) ? underConfig : UserPaths.home().resolve(".tmux.conf");
  }

  /**
   * Root can see other users' servers. It must not talk to them, because a server can make its
   * client run a command.
   */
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
   * The user's own settings files, in the order that tmux reads them. If the server read none, the
   * list holds the usual file, which may not exist.
   */
  public List<Path> configFiles() throws IOException {
    List<Path> files = new ArrayList<>();
    // A file given with -f may be relative to the server's directory. tmux before 3.2 lists none.
    for (String name : ask("display-message", "-p", "#{config_files}").split(",", -1)) {
      Path file = Path.of("/proc/" + pid + "/cwd").resolve(name);
      if (!file.startsWith("/etc") && Files.isRegularFile(file)) {
        files.add(file.toRealPath());
      }
    }
    if (files.isEmpty()) {
      files.add(usualConfigFile());
    }
    return files;
  }
}
