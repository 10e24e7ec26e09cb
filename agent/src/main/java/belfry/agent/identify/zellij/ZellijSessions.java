package belfry.agent.identify.zellij;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.posix.UnixSockets;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the session of a zellij server or client. zellij does not tell its clients' pids, and a
 * command line goes out of date when a session is renamed or a client changes session. So this goes
 * by which sockets the kernel says are joined.
 */
final class ZellijSessions {
  private static final Pattern SOCKET_LINK = Pattern.compile("socket:\\[(\\d{1,10})]");

  private final ProcessTable processes;

  ZellijSessions(ProcessTable processes) {
    this.processes = processes;
  }

  Optional<ZellijSession> of(int pid) {
    List<UnixSockets.Entry> sockets = UnixSockets.all();
    List<Integer> zellijs =
        processes.all().stream().filter(one -> processes.name(one).equals("zellij")).toList();
    List<Integer> inTerminals = zellijs.stream().filter(this::isInATerminal).toList();
    for (int server : zellijs) {
      List<String> arguments = processes.arguments(server);
      if (arguments.size() < 3 || !arguments.get(1).equals("--server")) {
        continue;
      }
      List<Integer> held = socketsOf(server);
      List<UnixSockets.Entry> own =
          sockets.stream().filter(one -> one.file() != 0 && held.contains(one.inode())).toList();
      List<Integer> clients = inTerminals.stream().filter(one -> isJoined(one, own)).toList();
      if (!own.isEmpty() && (server == pid || clients.contains(pid))) {
        return fileBeside(arguments.get(2), own.get(0).file())
            .map(socket -> new ZellijSession(server, socket, clients));
      }
    }
    return Optional.empty();
  }

  /** A command such as {@code zellij action} is joined to the server too, but shows nothing. */
  private boolean isInATerminal(int pid) {
    List<String> arguments = processes.arguments(pid);
    return processes.stat(pid).tty() != 0
        && !arguments.contains("action")
        && !arguments.contains("pipe");
  }

  private static boolean isJoined(int pid, List<UnixSockets.Entry> sockets) {
    List<Integer> held = socketsOf(pid);
    return sockets.stream().anyMatch(socket -> held.contains(socket.peer()));
  }

  /** The file in the same directory that has that inode. */
  private static Optional<Path> fileBeside(String path, int inode) {
    for (Path file : list(Path.of(path).resolveSibling("").toString())) {
      try {
        if (((Long) Files.getAttribute(file, "unix:ino")).intValue() == inode) {
          return Optional.of(file);
        }
      } catch (IOException ended) {
        // That was another session's socket.
      }
    }
    return Optional.empty();
  }

  private static List<Integer> socketsOf(int pid) {
    List<Integer> inodes = new ArrayList<>();
    for (Path descriptor : list("/proc/" + pid + "/fd")) {
      try {
        Matcher link = SOCKET_LINK.matcher(Files.readSymbolicLink(descriptor).toString());
        if (link.matches()) {
          inodes.add((int) Long.parseLong(link.group(1)));
        }
      } catch (IOException closed) {
        // It is no longer one of them.
      }
    }
    return inodes;
  }

  private static List<Path> list(String directory) {
    String[] names = Objects.requireNonNullElse(new File(directory).list(), new String[0]);
    return Stream.of(names).map(name -> Path.of(directory, name)).toList();
  }
}
