package belfry.common;

import belfry.v1.Hello;
import java.util.Map;

/** The sound daemon as an agent hosts it. Found at run time, so an agent can ship without it. */
public interface EmbeddedDaemon extends Speaker {
  /** The service that the daemon's jar provides. */
  interface Provider {
    /** Starts a daemon whose {@code options}, keyed by soundd's flag names, beat soundd.conf. */
    EmbeddedDaemon start(Map<String, String> options, Hello agent, Listener listener);
  }

  /** Opens the control socket. Kept apart from the start, which it would slow. */
  void serveControl(Runnable onReloadRequest);

  /** Takes new options, rereads soundd.conf and rescans the sounds. */
  void reload(Map<String, String> options);
}
