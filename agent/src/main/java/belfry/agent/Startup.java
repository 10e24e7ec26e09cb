package belfry.agent;

import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.agent.config.Configuration;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.source.x11.DisplaySettings;
import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.source.x11.XServer;
import belfry.common.Failure;
import belfry.common.options.Command;
import belfry.common.options.Settings;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.v1.Hello;
import java.util.Optional;

/**
 * What an agent must settle before it builds its parts: which display it serves, and its first
 * configuration. The two go together, since the display's resources hold some of the configuration.
 *
 * @param displayName empty if the agent is to have no display
 * @param isXwayland the display is a Wayland session's, so it may come and go while the agent stays
 * @param inWaylandSession the agent serves the Wayland session that it was started in
 * @param server empty if there is no display, or it has yet to start
 */
record Startup(
    Settings flags,
    String displayName,
    boolean isXwayland,
    boolean inWaylandSession,
    Optional<XServer> server,
    Configuration configuration) {

  /** Opens the display. Fails if it is not there and the agent is not to wait for it. */
  static Startup read(Settings flags, CommandProfile profile) {
    Settings early = Configuration.withoutResources(flags);
    boolean wayland = WaylandSession.isRunning();
    if (wantsNoDisplay(flags, early)) {
      Configuration configuration = Configuration.read(flags, profile, DisplaySettings.NONE);
      return new Startup(flags, "", false, wayland, Optional.empty(), configuration);
    }

    String ownDisplay = UserPaths.environment("DISPLAY", "");
    Optional<String> named = early.get(AgentOptions.DISPLAY);
    String name = named.orElse(ownDisplay);
    boolean isXwayland = wayland && named.isEmpty();
    boolean inSession = wayland && Sockets.seat(name).equals(Sockets.seat(ownDisplay));

    Optional<XServer> server = Optional.empty();
    Failure absent = null;
    try {
      if (!isXwayland || !name.isEmpty()) {
        server = Optional.of(new DisplayWatch(name, isXwayland).open());
      }
    } catch (Failure failure) {
      absent = failure;
    }
    Configuration configuration =
        Configuration.read(
            flags, profile, server.map(XServer::settings).orElse(DisplaySettings.NONE));
    Startup startup = new Startup(flags, name, isXwayland, inSession, server, configuration);
    if (absent != null && (name.isEmpty() || !startup.outlivesDisplay(configuration))) {
      throw absent;
    }
    return startup;
  }

  /** A -display on the command line beats a nodisplay in a file. */
  private static boolean wantsNoDisplay(Settings flags, Settings withFiles) {
    if (flags.isOn(AgentOptions.NO_DISPLAY)) {
      return true;
    }
    return withFiles.isOn(AgentOptions.NO_DISPLAY) && flags.get(AgentOptions.DISPLAY).isEmpty();
  }

  /** What the agent's sockets and files are named for. */
  String seatName() {
    return Sockets.seat(displayName);
  }

  /** How the agent introduces itself to a daemon. */
  Hello hello() {
    return Hello.newBuilder()
        .setHost(Posix.hostName())
        .setDisplay(displayName)
        .setVersion(Command.version())
        .build();
  }

  /**
   * Whether this is xbelld in a desktop's own session. An agent under ssh or on another display
   * must leave that desktop's bell alone, and xkbevd serves only X.
   */
  boolean servesDesktop() {
    boolean inXSession =
        displayName.startsWith(":") && displayName.equals(UserPaths.environment("DISPLAY", ""));
    boolean isXbelld = configuration.profile().xkbevd().equals(Policy.XkbevdOptions.OFF);
    return isXbelld && (inWaylandSession || inXSession);
  }

  boolean outlivesDisplay(Configuration now) {
    return isXwayland || now.isOn(AgentOptions.WAIT);
  }

  /** Reads the files again, under the same flags. It blocks. */
  Configuration reread(DisplaySettings display) {
    return Configuration.read(flags, configuration.profile(), display);
  }
}
