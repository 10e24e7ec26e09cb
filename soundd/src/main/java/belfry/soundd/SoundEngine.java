package belfry.soundd;

import belfry.common.Clock;
import belfry.common.bell.SoundCatalog;
import belfry.common.options.Settings;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.admit.Admission;
import belfry.soundd.admit.BellPlayer;
import belfry.soundd.config.DaemonOptions;
import belfry.soundd.config.MasterVolume;
import belfry.soundd.mix.Output;
import belfry.soundd.mix.Playback;
import belfry.soundd.output.CallWatch;
import belfry.soundd.output.OutputSpec;
import belfry.soundd.sounds.Catalog;
import belfry.soundd.sounds.ClipCache;
import belfry.soundd.sounds.ClipStore;
import belfry.soundd.sounds.Library;
import belfry.soundd.sounds.Shaping;
import belfry.soundd.sounds.Theme;
import belfry.v1.DaemonStatus;
import belfry.v1.Origin;
import belfry.v1.StatusRequest;
import belfry.v1.Synthesis;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Wires the parts that turn a bell into sound, and applies the settings to them. Both soundd and an
 * agent's embedded daemon are built around one of these.
 *
 * <p>A reload, a rescan and a change of volume all read files, so they run on their callers'
 * threads, and the lock lets one through at a time. A bell never takes that lock.
 */
final class SoundEngine implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SoundEngine.class);
  private static final int DEFAULT_CACHE_KB = 8192;

  private final boolean embedded;
  private final MasterVolume master;
  private final Playback playback;
  private final Admission admission;
  private final Recorders recorders;
  private final ClipStore clips;
  private final BellPlayer player;
  private final ConfiguredPage page;

  /** Volatile, since a status and the mix thread read it, and neither may wait for a reload. */
  private volatile Settings settings;

  @GuardedBy("this")
  private int volume;

  @GuardedBy("this")
  private @Nullable FileWatch watch;

  @GuardedBy("this")
  private @Nullable CallWatch callWatch;

  SoundEngine(Settings settings, Predicate<Origin> muted, Clock clock, boolean embedded) {
    this.settings = settings;
    this.embedded = embedded;
    master = new MasterVolume(embedded);
    OutputSpec spec = settings.get(DaemonOptions.OUTPUT).orElseGet(OutputSpec::automatic);
    Output.Opener output = () -> spec.open(this.settings.isOn(DaemonOptions.SYSTEM_SOUNDS));
    playback = new Playback(output, clock, SoundEngine::onNetworkThread);
    admission = new Admission(clock, ZoneId::systemDefault, muted);
    recorders = new Recorders(admission::setInCall);
    clips = new ClipStore();
    player = new BellPlayer(admission, clips, playback, clock);
    page = new ConfiguredPage(() -> this.settings, playback, clock, embedded);
  }

  BellPlayer player() {
    return player;
  }

  Admission admission() {
    return admission;
  }

  ConfiguredPage page() {
    return page;
  }

  /**
   * Returns once the output has opened or failed to. From then on, {@code onChange} runs on the
   * network thread whenever the output comes or goes.
   */
  void start(Runnable onChange) {
    playback.start(onChange);
    reload(settings);
    playback.awaitFirstAttempt();
  }

  /** Applies the settings that can change while the daemon runs, and rescans the sounds. */
  synchronized void reload(Settings newSettings) {
    volume = master.given(newSettings.get(DaemonOptions.VOLUME).orElse(100));
    boolean newRole =
        settings.isOn(DaemonOptions.SYSTEM_SOUNDS) != newSettings.isOn(DaemonOptions.SYSTEM_SOUNDS);
    settings = newSettings;
    if (newRole) {
      playback.reopen();
    }
    playback.setLeadIn(settings.get(DaemonOptions.LEAD_IN).orElse(0));
    recorders.setIgnored(settings.all(DaemonOptions.NOT_A_CALL));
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

  DaemonStatus status(StatusRequest request) {
    if (request.getExamine()) {
      clips.examine(player.setup().library().all());
    }
    ClipCache.Usage cache = clips.usage();
    DaemonStatus.Builder status =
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
            .addAllUnreadableSounds(clips.problems().values());
    page.status().ifPresent(status::setWeb);
    if (request.getExamine()) {
      status.addAllFindings(
          SoundChecks.findings(status.build(), embedded, playback, clips.problems()));
      status.addAllFindings(recorders.findings());
      status.addAllFindings(player.setup().library().themeFindings());
    }
    return status.build();
  }

  @Override
  public void close() {
    page.close();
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

  /** Fades out every sound, as the start of a mute requires. */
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
    if (wanted && callWatch == null) {
      callWatch = new CallWatch(recorders::setRecording);
    } else if (!wanted && callWatch != null) {
      callWatch.close();
      callWatch = null;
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
    page.soundsChanged();
  }

  private synchronized void stopWatching() {
    if (watch != null) {
      watch.close();
    }
    watch = null;
  }

  /**
   * The mix thread calls this, so it goes straight to the network thread's queue. {@link
   * Transport#NETWORK} would allocate a wrapper for the task.
   */
  private static void onNetworkThread(Runnable task) {
    Executor network = Transport.loop();
    network.execute(task);
  }

  private Path directory() {
    return settings.get(DaemonOptions.DIR).orElse(UserPaths.home().resolve(".xbells"));
  }
}
