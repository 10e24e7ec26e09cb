package belfry.agent.speaker;

import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Action;
import belfry.agent.speaker.link.AutoDialer;
import belfry.agent.speaker.link.Dialer;
import belfry.agent.speaker.link.EsoundHost;
import belfry.agent.speaker.link.KnownDaemons;
import belfry.agent.speaker.link.RemoteSpeaker;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.bell.JobList;
import belfry.common.bell.Speaker;
import belfry.common.esound.Esound;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.v1.AgentStatus;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.Server;
import belfry.v1.StatusRequest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The speakers that the settings ask for: daemons across sockets, one in this process, or none. It
 * does not change once it is open, so any thread may use it.
 */
public final class SpeakerSetup implements Speaker {
  private static final Logger LOG = LoggerFactory.getLogger(SpeakerSetup.class);

  /** The options that the agent takes on behalf of an embedded daemon. */
  private static final List<Option<?>> DAEMON_OPTIONS =
      List.of(AgentOptions.DIR, AgentOptions.CACHE, AgentOptions.OUTPUT);

  /** A change in one of these calls for new speakers. */
  private static final List<Option<?>> DESTINATION =
      List.of(
          AgentOptions.SERVER,
          AgentOptions.ESD_SERVER,
          AgentOptions.OUTPUT,
          AgentOptions.TITLES,
          AgentOptions.ALL,
          AgentOptions.FALLBACK,
          AgentOptions.TOKEN,
          AgentOptions.PLAINTEXT);

  private final Configuration configuration;
  private final Settings settings;
  private final SpeakerFactory factory;
  private final boolean soundless;

  /** Those that were named, in their order. */
  private final List<Speaker> speakers = new ArrayList<>();

  private final Map<RemoteSpeaker, Address> remotes = new LinkedHashMap<>();
  private @Nullable EmbeddedDaemon embedded;
  private Speaker chooser = new NoSpeaker(false);
  private boolean standingBy;

  private SpeakerSetup(Configuration configuration, SpeakerFactory factory) {
    this.factory = factory;
    this.configuration = configuration;
    settings = configuration.settings();
    soundless = isSoundless(configuration);
  }

  /**
   * Waits, but not long, until each daemon has answered or failed to. If one speaker cannot be
   * made, those before it are closed.
   */
  public static SpeakerSetup open(Configuration configuration, SpeakerFactory factory) {
    SpeakerSetup setup = new SpeakerSetup(configuration, factory);
    try {
      setup.makeSpeakers();
    } catch (Failure failure) {
      setup.speakers.forEach(Speaker::close);
      throw failure;
    }
    setup.remotes.keySet().forEach(RemoteSpeaker::awaitFirstAttempt);
    return setup;
  }

  private void makeSpeakers() {
    List<Address> servers = AgentOptions.servers(settings);
    String esd = esoundServer(settings);
    if (!servers.isEmpty()) {
      servers.forEach(this::addServer);
    } else if (!esd.isEmpty()) {
      addEsoundHost(EsoundHost.parse(esd));
    }
    if (speakers.isEmpty()) {
      chooser = ownSpeaker(configuration.policy());
      return;
    }
    boolean all = settings.isOn(AgentOptions.ALL) && !servers.isEmpty();
    List<Speaker> inOrder = new ArrayList<>(all ? List.of(new EverySpeaker(speakers)) : speakers);
    if (settings.isOn(AgentOptions.FALLBACK) && embedded == null) {
      inOrder.add(embed(daemonOptions(configuration)));
    }
    chooser = new FirstSpeaker(inOrder);
    for (Option<?> option : DAEMON_OPTIONS) {
      if (embedded == null && settings.get(option).isPresent()) {
        LOG.warn("-{} does nothing with -server; give soundd --{}", option.name(), option.name());
      }
    }
  }

  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    chooser.ring(bell, reply);
  }

  @Override
  public boolean canPlay() {
    return chooser.canPlay();
  }

  /** Fades out what this machine is playing. */
  public void silence() {
    if (embedded != null) {
      embedded.silence();
    }
  }

  /** Whether these speakers are still the ones asked for. */
  public boolean suits(Configuration next) {
    return soundless == isSoundless(next)
        && DESTINATION.stream()
            .allMatch(option -> settings.all(option).equals(next.settings().all(option)));
  }

  public void reload(Configuration next) {
    if (embedded != null) {
      embedded.reload(daemonOptions(next));
    }
  }

  public void servePage(ControlGrpc.AsyncService control, BellLog log, BellSink samples) {
    if (embedded != null) {
      embedded.servePage(control, log, samples);
    }
  }

  /** Offers the jobs to the page of each daemon. */
  public void showJobs(JobList jobs) {
    remotes.keySet().forEach(remote -> remote.showJobs(jobs));
    if (embedded != null) {
      embedded.showJobs(jobs);
    }
  }

  public EmbeddedDaemon daemon() {
    if (embedded == null) {
      throw new Failure("this agent has no daemon of its own; run this beside its soundd");
    }
    return embedded;
  }

  /** Whether bells sound on this machine only because the user has named no speaker or output. */
  boolean isDefault() {
    return speakers.isEmpty() && !soundless && (embedded == null || !embedded.hasChosenOutput());
  }

  /** The bell's fate if this machine's quiet hours or a call forbid it now. */
  Optional<Fate> hushes(BellEvent bell) {
    return embedded == null ? Optional.empty() : embedded.hushes(bell);
  }

  public boolean isStandingBy() {
    return standingBy;
  }

  public boolean isEmbedded() {
    return embedded != null;
  }

  public List<Server> servers() {
    List<Server> servers = new ArrayList<>();
    remotes.forEach(
        (remote, address) ->
            servers.add(
                Server.newBuilder()
                    .setAddress(address.toString())
                    .setPlaintext(settings.isOn(AgentOptions.PLAINTEXT))
                    .setCanPlay(remote.canPlay())
                    .setVersion(remote.version())
                    .build()));
    return servers;
  }

  /** The embedded daemon's status, or else one that says where the bells go. It may block. */
  public DaemonStatus.Builder status(StatusRequest request) {
    List<Server> servers = servers();
    DaemonStatus.Builder status =
        embedded != null
            ? embedded.status(request).toBuilder()
            : DaemonStatus.newBuilder().setVolume(100);
    if (embedded == null) {
      status.setOutput(
          servers.stream()
              .filter(Server::getCanPlay)
              .map(server -> "soundd at " + server.getAddress())
              .collect(Collectors.joining(", ")));
      if (status.getOutput().isEmpty()) {
        status.setOutputProblem(whyNoOutput());
      }
    }
    return status.setAgent(
        AgentStatus.newBuilder()
            .addAllServers(servers)
            .setSoundless(soundless)
            .setStandingBy(standingBy));
  }

  @Override
  public void close() {
    chooser.close();
  }

  private String whyNoOutput() {
    if (soundless) {
      return "this agent makes no sound";
    }
    return remotes.isEmpty() ? "the sound daemon is not installed" : "no server can play";
  }

  private Speaker ownSpeaker(Policy policy) {
    if (soundless) {
      return new NoSpeaker(true);
    }
    if (!factory.canEmbed() && !(policy.cues().isEmpty() && policy.rules().rules().isEmpty())) {
      LOG.warn(
          "the sound daemon is not installed here, so bells make no sound; install belfry-soundd, or name a -server");
      return new NoSpeaker(false);
    }
    if (!factory.canEmbed() && settings.isOn(AgentOptions.STANDBY)) {
      LOG.info("there is no speaker yet; waiting for this machine to be paired");
      standingBy = true;
      return new NoSpeaker(false);
    }
    return embed(daemonOptions(configuration));
  }

  /**
   * Plays on the host's EsounD server, or else on its soundd. If neither answers yet, both are kept
   * and the first to come up is used.
   */
  private void addEsoundHost(EsoundHost host) {
    if (host.greet().filter(Esound.Answer::isEsound).isEmpty()) {
      LOG.info(
          "no EsounD server answers at {}; using the soundd at {} if there is one",
          host.esound(),
          host.soundd());
      RemoteSpeaker remote = addRemote(host.soundd(), host.guard(dialer(host.soundd())));
      remote.awaitFirstAttempt();
      if (remote.canPlay() || !factory.canEmbed()) {
        return;
      }
      // The doctor must not send gRPC to what may yet be an EsounD server.
      remotes.clear();
    }
    speakers.add(0, embed(daemonOptions(configuration).withOutput("esd:" + host.esound())));
  }

  /** Under -all, the server "auto" stands for every paired daemon. */
  private void addServer(Address server) {
    Set<String> keys =
        server.equals(Address.AUTO) && settings.isOn(AgentOptions.ALL)
            ? new KnownDaemons().fingerprints()
            : Set.of();
    if (keys.size() < 2) {
      addRemote(server, dialer(server));
    } else {
      keys.forEach(key -> addRemote(server, new AutoDialer(Optional.empty(), key::equals)));
    }
  }

  private RemoteSpeaker addRemote(Address server, Dialer dialer) {
    RemoteSpeaker remote = factory.remote(server, dialer, settings.isOn(AgentOptions.TITLES));
    remotes.put(remote, server);
    speakers.add(remote);
    return remote;
  }

  private Dialer dialer(Address server) {
    return factory.dialers().apply(server, settings);
  }

  private EmbeddedDaemon embed(EmbeddedDaemon.Options options) {
    embedded = factory.embedded(options);
    return embedded;
  }

  /** Whether every bell has volume 0 and no speaker was named, so that no daemon is needed. */
  private static boolean isSoundless(Configuration configuration) {
    Settings settings = configuration.settings();
    return configuration.policy().volume() == 0
        && configuration
            .rules()
            .actions()
            .noneMatch(action -> action instanceof Action.Volume own && own.volume() != 0)
        && AgentOptions.servers(settings).isEmpty()
        && esoundServer(settings).isEmpty()
        && settings.get(AgentOptions.OUTPUT).isEmpty();
  }

  private static String esoundServer(Settings settings) {
    Optional<String> named = settings.get(AgentOptions.ESD_SERVER);
    if (named.isPresent()) {
      return named.get();
    }
    // $ESPEAKER counts only if the user has named no other speaker.
    if (settings.get(AgentOptions.OUTPUT).isPresent()
        || !AgentOptions.servers(settings).isEmpty()) {
      return "";
    }
    return AgentOptions.ESD_SERVER.parse(UserPaths.environment("ESPEAKER", ""), "ESPEAKER");
  }

  private static EmbeddedDaemon.Options daemonOptions(Configuration configuration) {
    Settings settings = configuration.settings();
    return new EmbeddedDaemon.Options(
        settings.get(AgentOptions.DIR),
        settings.get(AgentOptions.CACHE),
        settings.get(AgentOptions.OUTPUT),
        Optional.of(configuration.desktopTheme()).filter(theme -> !theme.isEmpty()));
  }
}
