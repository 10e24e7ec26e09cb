package belfry.soundd.cli;

import java.util.function.Consumer;
import java.time.Instant;
import belfry.soundd.service.Pairings;
import belfry.soundd.service.Roster;
import belfry.common.Address;
import belfry.common.Threads;
import belfry.common.UserPaths;
import belfry.common.cli.Command;
import belfry.common.cli.Settings;
import belfry.common.posix.Posix;
import belfry.soundd.cache.ClipCache;
import belfry.soundd.cache.ClipStore;
import belfry.soundd.library.Library;
import belfry.soundd.library.Sound;
import belfry.soundd.mix.Playback;
import belfry.soundd.output.OutputSpec;
import belfry.soundd.ring.Ledger;
import belfry.soundd.ring.Ringer;
import belfry.soundd.service.AgentStreams;
import belfry.soundd.service.ControlService;
import belfry.soundd.service.Listener;
import belfry.soundd.service.RingService;
import belfry.v1.DaemonStatus;
import belfry.v1.StatusRequest;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The daemon's parts, wired together. */
final class Daemon implements AutoCloseable {
  private static final int DEFAULT_CACHE_KB = 8192;

  final Ledger ledger = new Ledger();
  final Playback playback;
  final Ringer ringer;
final Roster roster = new Roster(UserPaths.state(), () -> Instant.now().getEpochSecond());
final RingService ring;
final Pairings pairings;
  private final AgentStreams streams = new AgentStreams();
  private final ClipStore clips = new ClipStore();
  private final Map<Address, Listener> listeners = new LinkedHashMap<>();
  private volatile Settings settings;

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
    ringer = new Ringer(playback, clips, ledger, tuning(settings));
ring = new RingService(ringer, ledger, streams, roster, playback::works);
pairings = new Pairings(roster, ring);
refillCache();
  }

  /** Takes what can change while running, and rescans the sounds. */
  synchronized void reload(Settings newSettings) {
    settings = newSettings;
    ringer.retune(tuning(newSettings));
    refillCache();
  }

  

  /** Bells may come by the control socket too, so that bellctl needs to find only one. */
  void serveControl(Address.Unix socket, Runnable onReloadRequest) {
    ControlService control = new ControlService(this::status, onReloadRequest, ledger, pairings);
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

  @Override
  public synchronized void close() {
    listeners.values().forEach(Listener::close);
    clips.close();
    playback.close();
  }

  DaemonStatus status(StatusRequest request) {
    if (request.getExamine()) {
      clips.examine(ringer.tuning().library().all());
    }
    ClipCache.Usage cache = clips.usage();
    return DaemonStatus.newBuilder()
        .setVersion(Command.version())
        .setPid(Posix.processId())
        .setOutput(playback.outputName())
        .setOutputProblem(playback.problem())
        .addAllListen(addresses())
        .setAgents(streams.count())
        .setDirectory(directory(settings).toString())
        .setCacheBytes(cache.bytes())
        .setCacheLimitBytes(cache.limitBytes())
        .setCacheClips(cache.clips())
        .setCacheHits(cache.hits())
        .setCacheMisses(cache.misses())
        .addAllBells(ledger.counts())
        .setUnderruns(playback.underruns())
        .setVolume(ringer.tuning().volume())
        .addAllUnreadableSounds(clips.problems())
        .build();
  }

  private synchronized List<String> addresses() {
    return listeners.keySet().stream().map(Address::toString).toList();
  }

  private void refillCache() {
    clips.reset(1024L * settings.get(DaemonOptions.CACHE).orElse(DEFAULT_CACHE_KB));
    List<Sound> sounds = ringer.tuning().library().all();
    Threads.start("preload", () -> clips.preload(sounds));
  }

  private static Path directory(Settings settings) {
    return settings.get(DaemonOptions.DIR).orElse(UserPaths.home().resolve(".xbells"));
  }

  private static Ringer.Tuning tuning(Settings settings) {
    Path directory = directory(settings);
    if (settings.get(DaemonOptions.DIR).isPresent() && !Files.exists(directory)) {
      LoggerFactory.getLogger(Daemon.class)
          .warn("the sound directory {} does not exist", directory);
    }
    return new Ringer.Tuning(
        new Library(directory), settings.get(DaemonOptions.VOLUME).orElse(100));
  }
}
