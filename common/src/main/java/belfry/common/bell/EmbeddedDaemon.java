package belfry.common.bell;

import belfry.common.Clock;
import belfry.v1.AgentList;
import belfry.v1.BellEvent;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.InvitationList;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import java.nio.file.Path;
import java.util.Optional;

/** The sound daemon as an agent hosts it. Found at run time, so an agent can ship without it. */
public interface EmbeddedDaemon extends Speaker {
  /**
   * What the agent's own settings say about the daemon. The directory, the cache and the output
   * override soundd.conf. The desktop's theme is used only if soundd.conf names none.
   *
   * @param output a SPEC, as for soundd's {@code --output}
   */
  record Options(
      Optional<Path> directory,
      Optional<Integer> cacheKilobytes,
      Optional<String> output,
      Optional<String> desktopTheme) {
    public Options withOutput(String spec) {
      return new Options(directory, cacheKilobytes, Optional.of(spec), desktopTheme);
    }
  }

  /** The service that the daemon's jar provides. */
  interface Provider {
    /**
     * Starts a daemon, which runs {@code onChange} when {@link #canPlay} may have changed. It has
     * no mute or history, since those are the agent's.
     */
    EmbeddedDaemon start(Options options, Clock clock, Runnable onChange);

    HistoryKeeper historyKeeper(BellLog log, Clock clock);

    /** Reads soundd.conf, and throws the failure that a daemon would start with. */
    default void checkSettings() {}
  }

  /** Whether its output was chosen by a flag or by soundd.conf, or is a page that listens. */
  boolean hasChosenOutput();

  /**
   * The bell's fate if quiet hours or a call forbid it now. It is for bells that sound elsewhere.
   */
  Optional<Fate> hushes(BellEvent bell);

  /** Fades out what is sounding, and drops as muted what has not begun. */
  void silence();

  /** Takes new options, rereads soundd.conf and rescans the sounds. */
  void reload(Options options);

  /** The output, the sounds and the cache. It may block. */
  DaemonStatus status(StatusRequest request);

  SoundCatalog catalog();

  /**
   * Starts, changes or ends the web page, as soundd.conf last asked. The page shows and controls
   * the seat whose service and log are given. A fault is logged, and is in the status. It may
   * block.
   */
  void servePage(ControlGrpc.AsyncService control, BellLog log, BellSink samples);

  /** Gives the page, if there is or will be one, the seat's jobs as they are now. */
  void showJobs(JobList jobs);

  /** Returns the page's links, after replacing those that the request names. It may block. */
  WebLinks webLinks(WebLinksRequest request);

  /** Sets and stores the master volume. It may block. */
  void setVolume(int volume);

  /**
   * The agents that are paired with this user's soundd, which need not be running. It may block.
   */
  AgentList pairedAgents();

  /** The pairing codes and tokens of this user's soundd. It may block. */
  InvitationList invitations();

  /** Revokes an agent or an invitation of this user's soundd. It may block. */
  void revoke(RevokeRequest request);
}
