package belfry.agent.cli;

import belfry.agent.link.RemoteSpeaker;
import belfry.agent.link.Speakers;
import belfry.agent.link.Untitled;
import belfry.common.Address;
import belfry.common.EmbeddedDaemon;
import belfry.common.Failure;
import belfry.common.Speaker;
import belfry.common.cli.Option;
import belfry.common.cli.Settings;
import belfry.common.net.Transport;
import belfry.v1.Hello;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  private final @Nullable EmbeddedDaemon embedded;

  Destinations(Settings settings, Hello hello, Speaker.Listener listener) {
    List<Address> servers = new ArrayList<>();
    settings.all(AgentOptions.SERVER).forEach(servers::addAll);
    String esd = settings.get(AgentOptions.ESD_SERVER).orElse("");
    if (servers.isEmpty() && !esd.isEmpty()) {
      servers.add(Address.parse(esd));
    }
    List<Speaker> speakers = new ArrayList<>();
    List<RemoteSpeaker> remotes = new ArrayList<>();
    for (Address server : servers) {
      RemoteSpeaker remote =
          new RemoteSpeaker("soundd at " + server, () -> dial(server), hello, listener);
      remote.start();
      remotes.add(remote);
      speakers.add(settings.isOn(AgentOptions.TITLES) ? remote : new Untitled(remote));
    }
    embedded = servers.isEmpty() ? embed(settings, hello, listener) : null;
    if (embedded == null) {
      for (Option<?> option : DAEMON_OPTIONS) {
        if (settings.get(option).isPresent()) {
          LOG.warn("-{} does nothing with -server; give soundd --{}", option.name(), option.name());
        }
      }
    } else {
      speakers.add(embedded);
    }
    speaker = new Speakers(speakers, false);
    remotes.forEach(RemoteSpeaker::awaitFirstAttempt);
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

  void reload(Settings settings) {
    if (embedded != null) {
      embedded.reload(daemonOptions(settings));
    }
  }

  @Override
  public void close() {
    speaker.close();
  }

  private static List<ManagedChannel> dial(Address server) throws IOException {
    List<ManagedChannel> channels = new ArrayList<>();
    for (SocketAddress socket : Transport.resolve(server)) {
      if (!Transport.isLocal(socket)) {
        throw new IOException("only loopback and Unix sockets are served");
      }
      channels.add(Transport.channel(socket, null));
    }
    return channels;
  }

  private static EmbeddedDaemon embed(Settings settings, Hello hello, Speaker.Listener listener) {
    return ServiceLoader.load(EmbeddedDaemon.Provider.class)
        .findFirst()
        .orElseThrow(
            () ->
                new Failure(
                    "the sound daemon is not installed here; install belfry-soundd, or name a -server"))
        .start(daemonOptions(settings), hello, listener);
  }

  private static Map<String, String> daemonOptions(Settings settings) {
    Map<String, String> options = new HashMap<>();
    for (Option<?> option : DAEMON_OPTIONS) {
      settings.get(option).ifPresent(value -> options.put(option.name(), value.toString()));
    }
    return options;
  }
}
