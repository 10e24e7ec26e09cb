package belfry.soundd;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellWords;
import belfry.common.bell.HistoryKeeper;
import belfry.common.bell.Mute;
import belfry.common.bell.SoundCatalog;
import belfry.common.options.Findings;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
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
import belfry.soundd.room.StoredMute;
import belfry.soundd.room.TrustLog;
import belfry.soundd.web.Metrics;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Finding;
import belfry.v1.StatusRequest;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Wires soundd, and starts, reloads and closes it. From the inside out, its parts are the sound
 * engine, the record of bells, the room of agents, the control service, and the sockets.
 */
final class Daemon implements ControlService.Backend, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  /** The options that take effect only at the start. */
  private static final List<Option<?>> FIXED =
      List.of(DaemonOptions.LISTEN, DaemonOptions.METRICS, DaemonOptions.ESD, DaemonOptions.OUTPUT);

  private final Settings flags;
  private final Settings atStart;
  private final Clock clock;
  private final SoundEngine engine;
  private final BellLog log;
  private final HistoryKeeper history;
  private final AgentStates states;
  private final RingService ring;
  private final Room room;
  private final ControlService control;
  private final Caller page;
  private final Endpoints endpoints;

  /** The fixed options that a reload found changed. Volatile, since a later status reads it. */
  private volatile List<String> needRestart = List.of();

  /** Why the latest reload failed, if it did. Volatile for the same reason. */
  private volatile List<Finding> refusal = List.of();

  Daemon(Settings flags, Clock clock) {
    this.flags = flags;
    this.clock = clock;
    atStart = withEspeaker(flags.over(DaemonOptions.fromFile()));
    Path state = UserPaths.state();

    Mute mute = new Mute(clock);
    StoredMute.keep(mute, state);
    engine = new SoundEngine(atStart, mute::covers, clock, false);
    mute.watch(() -> silenceIfOn(mute));

    log = new BellLog(clock);
    history = new ConfiguredHistory(this::settings, state.resolve("history"), log, clock);

    PairedAgents pairedAgents = new PairedAgents(state, () -> clock.epochMillis() / 1000);
    TrustLog trustLog = new TrustLog(clock);
    Renames renames = new Renames(state);
    states = new AgentStates(state);
    ring =
        new RingService(engine.player(), log, pairedAgents, states, trustLog, engine.page(), clock);
    Pairings pairings = new Pairings(pairedAgents, ring, trustLog);
    room = new Room(pairedAgents, states, ring, renames, trustLog, clock);

    control = new ControlService(this, mute, log, pairings, room, renames);
    page = Caller.inProcess(AgentName.Source.UNPAIRED, Posix.hostName(), clock.nanos());

    PairingInterceptor pairedOnly = new PairingInterceptor(pairedAgents, trustLog);
    boolean announce = atStart.get(DaemonOptions.ANNOUNCE).orElse(true);
    endpoints = new Endpoints(ring, pairedOnly, pairings, room, announce);
  }

  /** Returns once every socket is open. Call {@link #close} even if it throws. */
  void start() {
    boolean verbose = atStart.isOn(DaemonOptions.VERBOSE);
    if (verbose) {
      log.watch(entry -> LOG.info("{}", BellWords.describe(entry.getBell(), entry.getOutcome())));
    }
    history.prepare().run();
    if (atStart.get(DaemonOptions.KEEP_HISTORY).isPresent()) {
      long now = clock.epochMillis();
      Pools.WORK.execute(() -> room.recount(log, now));
    }
    engine.start(this::outputChanged);
    Transport.NETWORK.execute(this::outputChanged);
    List<Address> listening = serve();
    if (verbose) {
      LOG.info("listening on {}", listening);
    }
  }

  @Override
  public void close() {
    try (states;
        history;
        engine) {
      endpoints.close();
    }
  }

  /** Returns the addresses that take bells. */
  private List<Address> serve() {
    List<Address> listen = atStart.all(DaemonOptions.LISTEN);
    for (Address address : listen) {
      endpoints.serveRing(address, atStart.isOn(DaemonOptions.PLAINTEXT));
    }
    for (Address address : atStart.all(DaemonOptions.ESD)) {
      endpoints.onClose(new EsdServer(address, engine.player(), log)::close);
    }
    atStart.get(DaemonOptions.METRICS).ifPresent(this::serveMetrics);
    engine.page().serve(control, log, this::ringSample);
    endpoints.serveOwnSockets(control, listen.isEmpty());
    return listen.isEmpty() ? List.of(Sockets.daemonRing()) : listen;
  }

  private void serveMetrics(Address.Tcp address) {
    Supplier<DaemonStatus> status = () -> control.status(StatusRequest.getDefaultInstance());
    endpoints.onClose(new Metrics(address, status, room::presence, clock)::close);
  }

  /** Plays a sound that the user tries on the page. */
  private void ringSample(BellEvent bell, Consumer<BellOutcome> reply) {
    engine.player().ring(page, bell, log.recording(page.name(), bell, reply));
  }

  private void silenceIfOn(Mute mute) {
    if (mute.isOn()) {
      engine.silence();
    }
  }

  private void outputChanged() {
    ring.announce();
    endpoints.showHealth(engine.player().canPlay());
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
    try {
      applySettings();
      refusal = List.of();
    } catch (Failure failure) {
      refusal = List.of(Findings.ofRefusedReload("soundd", failure));
      throw failure;
    }
  }

  private void applySettings() {
    Runnable changeHistory = history.prepare();
    Settings next = settings();
    engine.reload(next);
    changeHistory.run();
    Settings wanted = withEspeaker(next);
    needRestart =
        FIXED.stream()
            .filter(option -> !wanted.all(option).toString().equals(atStart.all(option).toString()))
            .map(Option::name)
            .toList();
    SoundChecks.ofUnapplied(needRestart).forEach(finding -> LOG.warn("{}", finding.getProblem()));
    engine.page().serve(control, log, this::ringSample);
  }

  @Override
  public WebLinks webLinks(WebLinksRequest request) {
    return engine.page().links(request);
  }

  private Settings settings() {
    return flags.over(DaemonOptions.fromFile());
  }

  @Override
  public DaemonStatus status(StatusRequest request) {
    DaemonStatus.Builder status =
        engine.status(request).toBuilder()
            .addAllListen(endpoints.addresses().stream().map(Address::toString).toList())
            .setAgents(ring.agentCount())
            .setAnnounceProblem(endpoints.announceProblem());
    if (request.getExamine()) {
      status.addAllFindings(refusal);
      status.addAllFindings(history.findings());
      status.addAllFindings(SoundChecks.ofUnreadRules());
      status.addAllFindings(SoundChecks.ofUnapplied(needRestart));
    }
    return status.build();
  }

  /**
   * Makes $ESPEAKER the default output. If we serve EsounD ourselves it is ignored, since it may
   * well point at us.
   */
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
