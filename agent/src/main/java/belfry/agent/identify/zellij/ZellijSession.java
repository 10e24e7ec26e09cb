package belfry.agent.identify.zellij;

import java.nio.file.Path;
import java.util.List;

/**
 * A session at one moment. Each has a server of its own.
 *
 * @param socket the server's socket, which has the session's present name
 * @param clients the pids of those that show it in a terminal
 */
record ZellijSession(int server, Path socket, List<Integer> clients) {
  String name() {
    return socket.getFileName().toString();
  }

  /** The socket is in a directory that is named for zellij's version, or its protocol's. */
  Path versionDirectory() {
    return socket.resolveSibling("");
  }
}
