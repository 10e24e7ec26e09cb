package belfry.soundd.cli;

import belfry.common.EmbeddedDaemon;
import belfry.common.Sockets;
import belfry.common.Speaker;
import belfry.common.cli.Settings;
import belfry.soundd.ring.Caller;
import belfry.soundd.ring.FloodControl;
import belfry.v1.BellEvent;
import belfry.v1.Hello;
import java.util.Map;

/** The daemon as an agent hosts it: the same daemon, called directly. */
public final class Embedding implements EmbeddedDaemon.Provider {
  /** One desktop needs a smaller cache than a shared speaker. */
  private static final String CACHE_KB = "512";

  @Override
  public EmbeddedDaemon start(Map<String, String> options, Hello agent, Speaker.Listener listener) {
    Daemon daemon = new Daemon(settings(options), changed -> listener.changed());
    daemon.playback.awaitFirstAttempt();
    Caller caller =
        new Caller(
            Caller.Standing.EMBEDDED,
            agent.getHost(),
            agent.getDisplay(),
            new FloodControl(System.nanoTime()));
    return new EmbeddedDaemon() {
      @Override
      public void ring(BellEvent bell) {
        daemon.ringer.ring(caller, bell, outcome -> listener.settled(bell, outcome));
      }

      @Override
      public boolean canPlay() {
        return daemon.playback.works();
      }

      @Override
      public void serveControl(Runnable onReloadRequest) {
        daemon.serveControl(Sockets.displayControl(agent.getDisplay()), onReloadRequest);
      }

      @Override
      public void reload(Map<String, String> newOptions) {
        daemon.reload(settings(newOptions));
      }

      @Override
      public void close() {
        daemon.close();
      }
    };
  }

  private static Settings settings(Map<String, String> options) {
    Settings settings = new Settings();
    options.forEach(
        (name, value) -> settings.add(DaemonOptions.named(name).orElseThrow(), value, "-" + name));
    Settings defaults = new Settings();
    defaults.add(DaemonOptions.CACHE, CACHE_KB, "the default");
    return settings.over(DaemonOptions.fromFile()).over(defaults);
  }
}
