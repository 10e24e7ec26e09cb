package belfry.soundd;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.SoundCatalog;
import belfry.common.options.Settings;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.admit.Admission;
import belfry.soundd.admit.BellPlayer;
import belfry.soundd.config.DaemonOptions;
import belfry.soundd.config.MasterVolume;
import belfry.soundd.mix.Playback;
import belfry.soundd.output.OutputSpec;
import belfry.soundd.output.RecorderWatch;
import belfry.soundd.sounds.Catalog;
import belfry.soundd.sounds.ClipCache;
import belfry.soundd.sounds.ClipStore;
import belfry.soundd.sounds.Library;
import belfry.soundd.sounds.Shaping;
import belfry.soundd.sounds.Theme;
import belfry.soundd.web.Controls;
import belfry.soundd.web.WebServer;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.Origin;
import belfry.v1.StatusRequest;
import belfry.v1.Synthesis;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The parts that turn a bell into sound, which soundd and an agent's embedded daemon share. */
final class SoundEngine implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SoundEngine.class);
  private static final int DEFAULT_CACHE_KB = 8192;

  final BellPlayer player;
  private final boolean embedded;
  private final MasterVolume master;

  @GuardedBy("this")
  private int volume;

  private final Playback playback;
  private final Admission admission;
  private final ClipStore clips = new ClipStore();
  private final Clock clock;
  private final Object serving = new Object();
  private volatile Settings settings;
  private volatile @Nullable WebServer page;

  @GuardedBy("this")
  private @Nullable FileWatch watch;

  @GuardedBy("this")
  private @Nullable RecorderWatch calls;

  /** {@code onChange} runs when the output comes or goes, from {@link #start} on. */
  SoundEngine(Settings settings, Predicate<Origin> muted, Clock clock, boolean embedded) {
    this.embedded = embedded;
    this.clock = clock;
    master = new MasterVolume(embedded);
    this.settings = settings;
    OutputSpec output = settings.get(DaemonOptions.OUTPUT).orElseGet(OutputSpec::automatic);
    playback =
        new Playback(
            () -> output.open(this.settings.isOn(DaemonOptions.SYSTEM_SOUNDS)),
            clock,
            task -> Transport.NETWORK.execute(task));
    admission = new Admission(clock, ZoneId::systemDefault, muted);
    player = new BellPlayer(admission, clips, playback, clock);
  }

  /** Returns once the output has opened or failed to. */
  void start(Runnable onChange) {
    playback.start(onChange);
    reload(settings);
    playback.awaitFirstAttempt();
  }

  /** Takes what can change while running, and rescans the sounds. */
  synchronized void reload(Settings newSettings) {
    volume = master.given(newSettings.get(DaemonOptions.VOLUME).orElse(100));
    boolean newRole =
        settings.isOn(DaemonOptions.SYSTEM_SOUNDS) != newSettings.isOn(DaemonOptions.SYSTEM_SOUNDS);
    settings = newSettings;
    if (newRole) {
      playback.reopen();
    }
    playback.setLeadIn(settings.get(DaemonOptions.LEAD_IN).orElse(0));
    watchCalls(settings.isOn(DaemonOptions.QUIET_IN_CALLS));
    admission.setQuietHours(settings.all(DaemonOptions.QUIET_HOURS));
    if (settings.get(DaemonOptions.DIR).isPresent() && !Files.exists(directory())) {
      LOG.warn("the sound directory {} does not exist", directory());
    }
    stopWatching();
    Path directory = directory();
    watch = new FileWatch(() -> Library.watched(directory), this::rescan);
    rescan();
  }

  /**
   * Starts, changes or ends the web page, as the settings now ask. Throws a {@link Failure} if it
   * cannot.
   */
  void servePage(ControlGrpc.AsyncService control, BellLog log, BellSink samples) {
    synchronized (serving) {
      if (settings.get(DaemonOptions.WEB).isEmpty()) {
        closePage();
        return;
      }
      if (page == null) {
        page = new WebServer(new Controls(control, log, samples, embedded), playback, clock);
      }
      page.apply(settings);
    }
  }

  WebLinks webLinks(WebLinksRequest request) {
    WebServer served = page;
    if (served == null) {
      throw new Failure("no page is served");
    }
    return served.links(request);
  }

  private void closePage() {
    synchronized (serving) {
      if (page != null) {
        page.close();
      }
      page = null;
    }
  }

  DaemonStatus status(StatusRequest request) {
    if (request.getExamine()) {
      clips.examine(player.setup().library().all());
    }
    ClipCache.Usage cache = clips.usage();
    DaemonStatus status =
        DaemonStatus.newBuilder()
            .setOutput(playback.outputName())
            .setOutputProblem(playback.problem())
            .setDirectory(directory().toString())
            .setCacheBytes(cache.bytes())
            .setCacheLimitBytes(cache.limitBytes())
            .setCacheClips(cache.clips())
            .setCacheHits(cache.hits())
            .setCacheMisses(cache.misses())
            .setUnderruns(playback.underruns())
            .setInQuietHours(admission.isInQuietHours())
            .setVolume(player.setup().volume())
            .setInCall(admission.isInCall())
            .addAllOptions(settings.spell(DaemonOptions.ALL, "--", "--%s=off"))
            .addAllUnreadableSounds(clips.problems().values())
            .build();
    WebServer served = page;
    if (served != null) {
      status = status.toBuilder().setWeb(served.status()).build();
    }
    return request.getExamine()
        ? status.toBuilder()
            .addAllFindings(SoundChecks.findings(status, embedded, playback, clips.problems()))
            .addAllFindings(player.setup().library().themeFindings())
            .build()
        : status;
  }

  @Override
  public void close() {
    closePage();
    watchCalls(false);
    stopWatching();
    clips.close();
    playback.close();
  }

  synchronized void setVolume(int wanted) {
    master.set(wanted, settings.get(DaemonOptions.VOLUME).orElse(100));
    volume = master.given(settings.get(DaemonOptions.VOLUME).orElse(100));
    player.configure(new BellPlayer.Setup(player.setup().library(), volume));
  }

  /** For the start of a mute. */
  void silence() {
    admission.silenceAll();
  }

  SoundCatalog catalog() {
    return new Catalog(directory(), player.setup().library(), this::rescan);
  }

  boolean hasChosenOutput() {
    return playback.isTakenOver() || settings.get(DaemonOptions.OUTPUT).isPresent();
  }

  private synchronized void watchCalls(boolean wanted) {
    if (wanted && calls == null) {
      calls = RecorderWatch.ofMicrophones(admission::setInCall);
    } else if (!wanted && calls != null) {
      calls.close();
      calls = null;
    }
  }

  private synchronized void rescan() {
    Synthesis synthesis =
        settings.isOn(DaemonOptions.SIGNATURES)
            ? Synthesis.SYNTHESIS_SIGNATURE
            : Synthesis.SYNTHESIS_UNSPECIFIED;
    Library library =
        new Library(
            directory(),
            Theme.installed(settings.get(DaemonOptions.THEME).orElseGet(Theme::desktopChoice)),
            synthesis);
    player.configure(new BellPlayer.Setup(library, volume));
    clips.reset(
        1024L * settings.get(DaemonOptions.CACHE).orElse(DEFAULT_CACHE_KB),
        new Shaping(
            settings.get(DaemonOptions.TRIM).orElse(true), settings.isOn(DaemonOptions.NORMALIZE)));
    clips.preloadSoon(library.all());
    WebServer served = page;
    if (served != null) {
      served.soundsChanged();
    }
  }

  private synchronized void stopWatching() {
    if (watch != null) {
      watch.close();
    }
    watch = null;
  }

  private Path directory() {
    return settings.get(DaemonOptions.DIR).orElse(UserPaths.home().resolve(".xbells"));
  }
}
