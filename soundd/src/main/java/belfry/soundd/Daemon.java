package belfry.soundd;

import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.bell.HistoryKeeper;
import belfry.common.bell.Mute;
import belfry.common.bell.SoundCatalog;
import belfry.common.options.Command;
import belfry.common.options.Option;
import belfry.common.options.Readiness;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.posix.Signals;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.admit.Caller;
import belfry.soundd.config.DaemonOptions;
import belfry.soundd.esd.EsdServer;
import belfry.soundd.room.AgentStates;
import belfry.soundd.room.ControlService;
import belfry.soundd.room.PairedAgents;
import belfry.soundd.room.PairingInterceptor;
import belfry.soundd.room.Pairings;
import belfry.soundd.room.Renames;
import belfry.soundd.room.RingService;
import belfry.soundd.room.Room;
import belfry.soundd.room.TrustLog;
import belfry.soundd.web.Metrics;
import belfry.v1.DaemonStatus;
import belfry.v1.StatusRequest;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** soundd from its start to its end: the sound engine, and the services in front of it. */
public final class Daemon implements ControlService.Owner {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private final Settings flags;
  private final Settings atStart;
  private final BellLog log;
  private final HistoryKeeper history;
  private final SoundEngine engine;
  private final RingService ring;
  private final ControlService control;
  private final Room room;
  private final Endpoints endpoints;
  private final BellSink samples;
  private final AgentStates states = new AgentStates(UserPaths.state());

  /** Options that a reload has found changed, and cannot apply. */
  private volatile List<String> needRestart = List.of();

  public Daemon(Settings flags, Clock clock) {
    this.flags = flags;
    atStart = withEspeaker(flags.over(DaemonOptions.fromFile()));
    log = new BellLog(clock);
    Mute mute = new Mute(clock);
    engine = new SoundEngine(atStart, mute::covers, clock, false);
    mute.watch(
        () -> {
          if (mute.isOn()) {
            engine.silence();
          }
        });
    history =
        new ConfiguredHistory(this::settings, UserPaths.state().resolve("history"), log, clock);
    PairedAgents pairedAgents =
        new PairedAgents(UserPaths.state(), () -> clock.epochMillis() / 1000);
    TrustLog trustLog = new TrustLog(clock);
    ring = new RingService(engine.player, log, pairedAgents, states, trustLog, clock);
    Pairings pairings = new Pairings(pairedAgents, ring, trustLog);
    Renames renames = new Renames(UserPaths.state());
    room = new Room(pairedAgents, states, ring, renames, trustLog, clock);
    Caller page = Caller.inProcess(Caller.Trust.UNPAIRED, Posix.hostName(), clock.nanos());
    samples =
        (bell, reply) -> engine.player.ring(page, bell, log.recording(page.name(), bell, reply));
    control = new ControlService(this, mute, log, pairings, room, renames);
    endpoints =
        new Endpoints(
            ring,
            new PairingInterceptor(pairedAgents, trustLog),
            pairings,
            room,
            atStart.get(DaemonOptions.ANNOUNCE).orElse(true));
  }

  /** Returns when a signal ends the daemon. */
  public void run() {
    Semaphore ended = new Semaphore(0);
    Command.onTermination(ended::release);
    Signals.onHangup(() -> Command.reload(this::reload));
    boolean verbose = atStart.isOn(DaemonOptions.VERBOSE);
    if (verbose) {
      log.watch(entry -> LOG.info("{}", BellWords.describe(entry.getBell(), entry.getOutcome())));
    }
    try (states;
        history;
        engine;
        endpoints) {
      history.prepare().run();
      engine.start(this::outputChanged);
      Transport.NETWORK.execute(this::outputChanged);
      List<Address> listening = serve();
      if (verbose) {
        LOG.info("listening on {}", listening);
      }
      Readiness.ready(true);
      ended.acquireUninterruptibly();
    }
  }

  private List<Address> serve() {
    List<Address> listen = atStart.all(DaemonOptions.LISTEN);
    listen.forEach(address -> endpoints.serveRing(address, atStart.isOn(DaemonOptions.PLAINTEXT)));
    for (Address address : atStart.all(DaemonOptions.ESD)) {
      endpoints.onClose(new EsdServer(address, engine.player, log)::close);
    }
    atStart
        .get(DaemonOptions.METRICS)
        .ifPresent(
            address ->
                endpoints.onClose(
                    new Metrics(
                            address,
                            () -> control.status(StatusRequest.getDefaultInstance()),
                            room::presence)
                        ::close));
    engine.servePage(control, log, samples);
    endpoints.serveOwnSockets(control, listen.isEmpty());
    return listen.isEmpty() ? List.of(Sockets.daemonRing()) : listen;
  }

  private void outputChanged() {
    ring.announce();
    endpoints.showHealth(engine.player.canPlay());
  }

  @Override
  public SoundCatalog catalog() {
    return engine.catalog();
  }

  @Override
  public void setVolume(int volume) {
    engine.setVolume(volume);
  }

  @Override
  public void reload() {
    Runnable changeHistory = history.prepare();
    Settings next = settings();
    engine.reload(next);
    changeHistory.run();
    Settings wanted = withEspeaker(next);
    needRestart =
        Stream.<Option<?>>of(
                DaemonOptions.LISTEN,
                DaemonOptions.METRICS,
                DaemonOptions.ESD,
                DaemonOptions.OUTPUT)
            .filter(option -> !wanted.all(option).toString().equals(atStart.all(option).toString()))
            .map(Option::name)
            .toList();
    SoundChecks.ofUnapplied(needRestart).forEach(finding -> LOG.warn("{}", finding.getProblem()));
    engine.servePage(control, log, samples);
  }

  @Override
  public WebLinks webLinks(WebLinksRequest request) {
    return engine.webLinks(request);
  }

  private Settings settings() {
    return flags.over(DaemonOptions.fromFile());
  }

  @Override
  public DaemonStatus status(StatusRequest request) {
    return engine.status(request).toBuilder()
        .addAllListen(endpoints.addresses().stream().map(Address::toString).toList())
        .setAgents(ring.agentCount())
        .setAnnounceProblem(endpoints.announceProblem())
        .addAllFindings(request.getExamine() ? history.findings() : List.of())
        .addAllFindings(request.getExamine() ? SoundChecks.ofUnreadRules() : List.of())
        .addAllFindings(request.getExamine() ? SoundChecks.ofUnapplied(needRestart) : List.of())
        .build();
  }

  /** $ESPEAKER names the default output, unless we serve EsounD and so may be what it names. */
  private static Settings withEspeaker(Settings settings) {
    String speaker = UserPaths.environment("ESPEAKER", "");
    if (!speaker.isEmpty()
        && settings.get(DaemonOptions.OUTPUT).isEmpty()
        && settings.get(DaemonOptions.ESD).isEmpty()) {
      settings.add(DaemonOptions.OUTPUT, "esd:" + speaker, "ESPEAKER");
    }
    return settings;
  }
}
