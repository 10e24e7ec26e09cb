package belfry.soundd;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.JobList;
import belfry.common.options.Settings;
import belfry.soundd.config.DaemonOptions;
import belfry.soundd.mix.Playback;
import belfry.soundd.room.JobsPage;
import belfry.soundd.web.Controls;
import belfry.soundd.web.WebServer;
import belfry.v1.ControlGrpc;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import belfry.v1.WebStatus;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Starts, changes and ends the web page as the settings change. While there is no page, none of its
 * classes is loaded.
 *
 * <p>Changes read files and wait for ports, so they run on their callers' threads, and the lock
 * lets one through at a time.
 */
final class ConfiguredPage implements JobsPage, AutoCloseable {
  private final Supplier<Settings> settings;
  private final Playback playback;
  private final Clock clock;
  private final boolean isSeat;

  /** Volatile, so that a status does not wait for a change to finish. */
  private volatile @Nullable WebServer server;

  /** Volatile, since the network thread reads what a seat's event loop has set. */
  private volatile JobList jobs = JobList.NONE;

  ConfiguredPage(Supplier<Settings> settings, Playback playback, Clock clock, boolean isSeat) {
    this.settings = settings;
    this.playback = playback;
    this.clock = clock;
    this.isSeat = isSeat;
  }

  /** Does what the settings now ask. Throws a {@link Failure} if the page cannot be served. */
  synchronized void serve(ControlGrpc.AsyncService control, BellLog log, BellSink samples) {
    Settings now = settings.get();
    if (now.get(DaemonOptions.WEB).isEmpty()) {
      close();
      return;
    }
    if (server == null) {
      server =
          new WebServer(new Controls(control, log, samples, () -> jobs, isSeat), playback, clock);
    }
    server.apply(now);
  }

  synchronized WebLinks links(WebLinksRequest request) {
    if (server == null) {
      throw new Failure("no page is served");
    }
    return server.links(request);
  }

  Optional<WebStatus> status() {
    WebServer served = server;
    return served == null ? Optional.empty() : Optional.of(served.status());
  }

  @Override
  public boolean isServed() {
    return server != null;
  }

  @Override
  public void showJobs(JobList latest) {
    jobs = latest;
    WebServer served = server;
    if (served != null) {
      served.jobsChanged();
    }
  }

  void soundsChanged() {
    WebServer served = server;
    if (served != null) {
      served.soundsChanged();
    }
  }

  @Override
  public synchronized void close() {
    if (server != null) {
      server.close();
      server = null;
    }
  }
}
