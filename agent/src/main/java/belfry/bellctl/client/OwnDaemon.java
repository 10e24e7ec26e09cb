package belfry.bellctl.client;

import belfry.common.Text;
import belfry.common.paths.Sockets;
import belfry.v1.DaemonStatus;
import java.util.Optional;

/**
 * This user's own soundd, where it runs beside an agent that has a server. A command that names no
 * daemon then goes to the agent, but the user may as well mean the speaker.
 */
public record OwnDaemon(Daemons daemons) {
  /** {@code answered} is the status of whatever the command has reached. */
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

  /** Where to find what the agent's own answer to {@code command} leaves out. */
  public String mention(String command) {
    return "your soundd runs here too; see bellctl --server "
        + Text.shellWord(daemons.ringAddress().toString())
        + " "
        + command;
  }
}
