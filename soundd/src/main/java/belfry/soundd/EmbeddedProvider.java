package belfry.soundd;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.bell.HistoryKeeper;
import belfry.common.bell.JobList;
import belfry.common.bell.SoundCatalog;
import belfry.common.options.Settings;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.soundd.admit.Caller;
import belfry.soundd.config.DaemonOptions;
import belfry.soundd.room.PairedAgents;
import belfry.v1.AgentList;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.InvitationList;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Wires the daemon that runs inside an agent. It is soundd's {@link SoundEngine} with no sockets
 * and no room, and the agent calls it directly. The mute and the history are the agent's own.
 */
public final class EmbeddedProvider implements EmbeddedDaemon.Provider {
  /** One desktop needs a smaller cache than a shared speaker. */
  private static final String CACHE_KB = "512";

  @Override
  public HistoryKeeper historyKeeper(BellLog log, Clock clock) {
    return new ConfiguredHistory(
        DaemonOptions::fromFile, UserPaths.state().resolve("seat-history"), log, clock);
  }

  @Override
  public void checkSettings() {
    DaemonOptions.fromFile();
  }

  @Override
  public EmbeddedDaemon start(EmbeddedDaemon.Options options, Clock clock, Runnable onChange) {
    SoundEngine engine = new SoundEngine(settings(options), origin -> false, clock, true);
    try {
      engine.start(onChange);
    } catch (Failure failure) {
      engine.close();
      throw failure;
    }
    Caller agent = Caller.inProcess(AgentName.Source.EMBEDDED, Posix.hostName(), clock.nanos());
    return new Embedded(engine, agent, clock);
  }

  private record Embedded(SoundEngine engine, Caller caller, Clock clock)
      implements EmbeddedDaemon {
    @Override
    public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
      engine.player().ring(caller, bell, reply);
    }

    @Override
    public boolean canPlay() {
      return engine.player().canPlay();
    }

    @Override
    public boolean hasChosenOutput() {
      return engine.hasChosenOutput();
    }

    @Override
    public Optional<Fate> hushes(BellEvent bell) {
      return engine.admission().hushes(bell);
    }

    @Override
    public void silence() {
      engine.silence();
    }

    @Override
    public void reload(EmbeddedDaemon.Options newOptions) {
      engine.reload(settings(newOptions));
    }

    @Override
    public DaemonStatus status(StatusRequest request) {
      return engine.status(request);
    }

    @Override
    public void setVolume(int volume) {
      engine.setVolume(volume);
    }

    @Override
    public AgentList pairedAgents() {
      return storedPairings(clock).list();
    }

    @Override
    public InvitationList invitations() {
      return storedPairings(clock).listInvitations();
    }

    @Override
    public void revoke(RevokeRequest request) {
      storedPairings(clock).revoke(request);
    }

    @Override
    public SoundCatalog catalog() {
      return engine.catalog();
    }

    @Override
    public void servePage(ControlGrpc.AsyncService control, BellLog log, BellSink samples) {
      try {
        engine.page().serve(control, log, samples);
      } catch (Failure failure) {
        // All of a user's agents read the same soundd.conf, and only one can have the port. The
        // others must still ring.
        LoggerFactory.getLogger(EmbeddedProvider.class).warn("{}", failure.getMessage());
      }
    }

    @Override
    public void showJobs(JobList jobs) {
      engine.page().showJobs(jobs);
    }

    @Override
    public WebLinks webLinks(WebLinksRequest request) {
      return engine.page().links(request);
    }

    @Override
    public void close() {
      engine.close();
    }
  }

  private static Settings settings(EmbeddedDaemon.Options options) {
    Settings settings = new Settings();
    Settings defaults = new Settings();
    defaults.add(DaemonOptions.CACHE, CACHE_KB, "the default");
    options
        .desktopTheme()
        .ifPresent(theme -> defaults.add(DaemonOptions.THEME, theme, "the desktop"));
    options.directory().ifPresent(path -> settings.add(DaemonOptions.DIR, path.toString(), "-dir"));
    options
        .cacheKilobytes()
        .ifPresent(size -> settings.add(DaemonOptions.CACHE, size.toString(), "-cache"));
    options.output().ifPresent(spec -> settings.add(DaemonOptions.OUTPUT, spec, "-output"));
    return settings.over(DaemonOptions.fromFile()).over(defaults);
  }

  private static PairedAgents storedPairings(Clock clock) {
    return new PairedAgents(UserPaths.state(), () -> clock.epochMillis() / 1000);
  }
}
