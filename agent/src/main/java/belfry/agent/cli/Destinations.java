package belfry.agent.cli;

import belfry.agent.link.Dialer;
import belfry.agent.link.EsoundHost;
import belfry.agent.link.RemoteSpeaker;
import belfry.agent.link.Speakers;
import belfry.agent.link.TrustingDialer;
import belfry.agent.link.Untitled;
import belfry.common.Address;
import belfry.common.EmbeddedDaemon;
import belfry.common.Failure;
import belfry.common.Speaker;
import belfry.common.cli.Option;
import belfry.common.cli.Settings;
import belfry.common.net.Esound;
import belfry.v1.Hello;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where the settings say that bells should sound. */
final class Destinations implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Destinations.class);

  /** The options that the agent takes on behalf of an embedded daemon. */
  private static final List<Option<?>> DAEMON_OPTIONS =
      List.of(AgentOptions.DIR, AgentOptions.CACHE, AgentOptions.OUTPUT);

  final Speaker speaker;

  /** For the doctor: each daemon across a socket, after "plaintext" or "trusting" and a space. */
  final List<String> note = new ArrayList<>();

  private final Settings settings;
  private final Hello hello;
  private final Speaker.Listener listener;
  private final List<Speaker> speakers = new ArrayList<>();
  private @Nullable EmbeddedDaemon embedded;

  Destinations(Settings settings, Hello hello, Speaker.Listener listener) {
    this.settings = settings;
    this.hello = hello;
    this.listener = listener;
    List<Address> servers = AgentOptions.servers(settings);
    String esd = settings.get(AgentOptions.ESD_SERVER).orElseGet(() -> espeaker(settings));
    if (!servers.isEmpty()) {
      List<RemoteSpeaker> remotes =
          servers.stream().map(server -> addRemote(server, dialer(server))).toList();
      servers.forEach(this::noteServer);
      remotes.forEach(RemoteSpeaker::awaitFirstAttempt);
    } else if (!esd.isEmpty()) {
      addEsoundHost(EsoundHost.parse(esd));
    }
    List<Speaker> tiers = new ArrayList<>();
    if (!speakers.isEmpty()) {
      tiers.add(new Speakers(speakers, settings.isOn(AgentOptions.ALL) && !servers.isEmpty()));
    }
    if (tiers.isEmpty() || (settings.isOn(AgentOptions.FALLBACK) && embedded == null)) {
      tiers.add(embed(daemonOptions(settings)));
    }
    speaker = new Speakers(tiers, false);
    for (Option<?> option : DAEMON_OPTIONS) {
      if (embedded == null && settings.get(option).isPresent()) {
        LOG.warn("-{} does nothing with -server; give soundd --{}", option.name(), option.name());
      }
    }
  }

  /** Lets bellctl reach an embedded daemon. Bells can do without, so a failure only warns. */
  void serveControl(Runnable onReloadRequest) {
    try {
      if (embedded != null) {
        embedded.serveControl(onReloadRequest);
      }
    } catch (Failure failure) {
      LOG.warn("{}; bellctl will not find this agent", failure.getMessage());
    }
  }

  void reload(Settings newSettings) {
    if (embedded != null) {
      embedded.reload(daemonOptions(newSettings));
    }
  }

  @Override
  public void close() {
    speaker.close();
  }

  /** Its EsounD server, else its soundd; while neither answers, whichever comes. */
  private void addEsoundHost(EsoundHost host) {
    boolean esound = host.greet().filter(Esound.Answer::isEsound).isPresent();
    if (!esound) {
      LOG.info(
          "no EsounD server answers at {}; using the soundd at {} if there is one",
          host.esound(),
          host.soundd());
      RemoteSpeaker remote = addRemote(host.soundd(), host.guard(dialer(host.soundd())));
      remote.awaitFirstAttempt();
      if (remote.canPlay()) {
        noteServer(host.soundd());
      }
      if (remote.canPlay() || provider().isEmpty()) {
        return;
      }
    }
    Map<String, String> options = daemonOptions(settings);
    options.put(AgentOptions.OUTPUT.name(), "esd:" + host.esound());
    speakers.add(0, embed(options));
  }

  private RemoteSpeaker addRemote(Address server, Dialer dialer) {
    RemoteSpeaker remote = new RemoteSpeaker("soundd at " + server, dialer, hello, listener);
    remote.start();
    speakers.add(settings.isOn(AgentOptions.TITLES) ? remote : new Untitled(remote));
    return remote;
  }

  private void noteServer(Address server) {
    note.add((settings.isOn(AgentOptions.PLAINTEXT) ? "plaintext " : "trusting ") + server);
  }

  private Dialer dialer(Address server) {
    return new TrustingDialer(
        server, settings.isOn(AgentOptions.PLAINTEXT), settings.get(AgentOptions.TOKEN));
  }

  private EmbeddedDaemon embed(Map<String, String> options) {
    embedded =
        provider()
            .orElseThrow(
                () ->
                    new Failure(
                        "the sound daemon is not installed here; install belfry-soundd, or name a -server"))
            .start(options, hello, listener);
    return embedded;
  }

  private static Optional<EmbeddedDaemon.Provider> provider() {
    return ServiceLoader.load(EmbeddedDaemon.Provider.class).findFirst();
  }

  private static String espeaker(Settings settings) {
    String speaker = System.getenv("ESPEAKER");
    return speaker == null
            || settings.get(AgentOptions.OUTPUT).isPresent()
            || !AgentOptions.servers(settings).isEmpty()
        ? ""
        : AgentOptions.ESD_SERVER.parse(speaker, "ESPEAKER");
  }

  private static Map<String, String> daemonOptions(Settings settings) {
    Map<String, String> options = new HashMap<>();
    for (Option<?> option : DAEMON_OPTIONS) {
      settings.get(option).ifPresent(value -> options.put(option.name(), value.toString()));
    }
    return options;
  }
}
