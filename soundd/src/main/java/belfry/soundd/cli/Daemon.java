package belfry.soundd.cli;

import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.UserPaths;
import belfry.common.cli.Command;
import belfry.common.cli.Settings;
import belfry.common.posix.Posix;
import belfry.soundd.cache.ClipCache;
import belfry.soundd.cache.ClipStore;
import belfry.soundd.library.DirectoryWatch;
import belfry.soundd.library.Library;
import belfry.soundd.library.Shaping;
import belfry.soundd.library.Theme;
import belfry.soundd.mix.Playback;
import belfry.soundd.output.OutputSpec;
import belfry.soundd.ring.Ledger;
import belfry.soundd.ring.Ringer;
import belfry.soundd.service.AgentStreams;
import belfry.soundd.service.ControlService;
import belfry.soundd.service.Listener;
import belfry.soundd.service.Pairings;
import belfry.soundd.service.RingService;
import belfry.soundd.service.Roster;
import belfry.v1.DaemonStatus;
import belfry.v1.StatusRequest;
import belfry.v1.Synthesis;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon's parts, wired together. */
final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
  private static final int DEFAULT_CACHE_KB = 8192;

  final Ledger ledger = new Ledger();
  final Roster roster = new Roster(UserPaths.state(), () -> Instant.now().getEpochSecond());
  final Playback playback;
  final Ringer ringer;
  final RingService ring;
  final Pairings pairings;
  private final AgentStreams streams = new AgentStreams();
  private final ClipStore clips = new ClipStore();
  private final Map<Address, Listener> listeners = new LinkedHashMap<>();
  private volatile Settings settings;
  private @Nullable DirectoryWatch watch;

  /** {@code onChange} runs when the output comes or goes. */
  Daemon(Settings settings, Consumer<Daemon> onChange) {
    this.settings = settings;
    playback =
        new Playback(
            settings.get(DaemonOptions.OUTPUT).orElseGet(OutputSpec::automatic),
            () -> {
              streams.announce();
              onChange.accept(this);
            });
    playback.start();
    ringer = new Ringer(playback, clips, ledger);
    ring = new RingService(ringer, ledger, streams, roster, playback::works);
    pairings = new Pairings(roster, ring);
    reload(settings);
  }

  /** Takes what can change while running, and rescans the sounds. */
  synchronized void reload(Settings newSettings) {
    settings = newSettings;
    playback.setLeadIn(settings.get(DaemonOptions.LEAD_IN).orElse(0));
    ringer.hush.setQuietHours(settings.all(DaemonOptions.QUIET_HOURS));
    if (settings.get(DaemonOptions.DIR).isPresent() && !Files.exists(directory())) {
      LOG.warn("the sound directory {} does not exist", directory());
    }
    stopWatching();
    try {
      watch = new DirectoryWatch(directory(), this::rescan);
    } catch (IOException e) {
      LOG.warn(
          "cannot watch {}: {}; run bellctl reload after a change", directory(), Failure.reason(e));
    }
    rescan();
  }

  /** Bells may come by the control socket too, so that bellctl needs to find only one. */
  void serveControl(Address.Unix socket, Runnable onReloadRequest) {
    ControlService control =
        new ControlService(this::status, onReloadRequest, ringer, ledger, pairings);
    listen(
        socket,
        new DomainSocketAddress(socket.path().toString()),
        null,
        List.of(control.bindService(), ring.bindService()));
  }

  synchronized void listen(
      Address address,
      SocketAddress socket,
      @Nullable SslContext tls,
      List<ServerServiceDefinition> services) {
    listeners.put(address, new Listener(address, socket, tls, services));
  }

  DaemonStatus status(StatusRequest request) {
    if (request.getExamine()) {
      clips.examine(ringer.tuning().library().all());
    }
    ClipCache.Usage cache = clips.usage();
    DaemonStatus status =
        DaemonStatus.newBuilder()
            .setVersion(Command.version())
            .setPid(Posix.processId())
            .setOutput(playback.outputName())
            .setOutputProblem(playback.problem())
            .addAllListen(addresses())
            .setAgents(streams.count())
            .setDirectory(directory().toString())
            .setCacheBytes(cache.bytes())
            .setCacheLimitBytes(cache.limitBytes())
            .setCacheClips(cache.clips())
            .setCacheHits(cache.hits())
            .setCacheMisses(cache.misses())
            .addAllBells(ledger.counts())
            .setUnderruns(playback.underruns())
            .setMuted(ringer.hush.isMuted())
            .setMuteSecondsLeft(ringer.hush.muteSecondsLeft())
            .setInQuietHours(ringer.hush.isQuietNow())
            .setVolume(ringer.tuning().volume())
            .addAllUnreadableSounds(clips.problems().values())
            .build();
    return request.getExamine()
        ? status.toBuilder()
            .addAllFindings(Examination.findings(status, playback, clips.problems()))
            .build()
        : status;
  }

  @Override
  public synchronized void close() {
    stopWatching();
    listeners.values().forEach(Listener::close);
    clips.close();
    playback.close();
  }

  private synchronized void rescan() {
    Synthesis synthesis =
        settings.isOn(DaemonOptions.SIGNATURES)
            ? Synthesis.SYNTHESIS_SIGNATURE
            : Synthesis.SYNTHESIS_UNSPECIFIED;
    Library library =
        new Library(
            directory(),
            Theme.installed(settings.get(DaemonOptions.THEME).orElse("freedesktop")),
            synthesis);
    ringer.retune(new Ringer.Tuning(library, settings.get(DaemonOptions.VOLUME).orElse(100)));
    clips.reset(
        1024L * settings.get(DaemonOptions.CACHE).orElse(DEFAULT_CACHE_KB),
        new Shaping(
            settings.get(DaemonOptions.TRIM).orElse(true), settings.isOn(DaemonOptions.NORMALIZE)));
    Threads.deferential("preload").newThread(() -> clips.preload(library.all())).start();
  }

  private synchronized void stopWatching() {
    if (watch != null) {
      watch.close();
    }
    watch = null;
  }

  private synchronized List<String> addresses() {
    return listeners.keySet().stream().map(Address::toString).toList();
  }

  private Path directory() {
    return settings.get(DaemonOptions.DIR).orElse(UserPaths.home().resolve(".xbells"));
  }
}
