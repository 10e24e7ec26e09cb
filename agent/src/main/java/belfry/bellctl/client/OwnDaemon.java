package belfry.bellctl.client;

import belfry.common.Text;
import belfry.common.paths.Sockets;
import belfry.v1.DaemonStatus;
import java.util.Optional;

/**
 * This user's own soundd, when it runs on the same machine as an agent that has a {@code -server}.
 * A command with no {@code --server} goes to the agent, but the user may mean the soundd, so some
 * commands also reach it or mention it.
 */
public record OwnDaemon(Daemons daemons) {
  /** Finds it, given the status of the process that the command has reached. */
  public static Optional<OwnDaemon> beside(Daemons asked, DaemonStatus answered) {
    if (asked.server().isPresent() || answered.getAgent().getServersCount() == 0) {
      return Optional.empty();
    }
    Daemons soundd = asked.preferringSoundd();
    return soundd
        .server()
        .filter(Sockets.daemonControls()::contains)
        .map(socket -> new OwnDaemon(soundd));
  }

  /** Tells the user how to give the same command to the soundd. */
  public String mention(String command) {
    return "your soundd runs here too; see bellctl --server "
        + Text.shellWord(daemons.ringAddress().toString())
        + " "
        + command;
  }
}
