package belfry.soundd.cli;

import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.cli.Settings;
import belfry.common.net.Transport;
import belfry.common.trust.Identity;
import belfry.soundd.esd.EsdServer;
import belfry.soundd.service.Doorkeeper;
import belfry.soundd.service.Metrics;
import belfry.v1.RingGrpc;
import belfry.v1.StatusRequest;
import io.grpc.BindableService;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What soundd opens to others, and an embedded daemon never does. */
final class Frontage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Frontage.class);

  private final HealthStatusManager health = new HealthStatusManager();
  private final List<Runnable> closers = new ArrayList<>();

  /** The server as a whole is always healthy; the Ring service is while it has an output. */
  synchronized void showHealth(Daemon daemon) {
    health.setStatus(
        RingGrpc.SERVICE_NAME,
        daemon.playback.works() ? ServingStatus.SERVING : ServingStatus.NOT_SERVING);
  }

  /** Returns the addresses that take bells. */
  List<Address> open(Daemon daemon, Settings settings) {
    showHealth(daemon);
    List<Address> addresses =
        settings.get(DaemonOptions.LISTEN).isEmpty()
            ? List.of(Sockets.ring())
            : settings.all(DaemonOptions.LISTEN);
    for (Address address : addresses) {
      listen(daemon, address, settings.isOn(DaemonOptions.PLAINTEXT));
    }
    for (Address address : settings.all(DaemonOptions.ESD)) {
      closers.add(new EsdServer(address, daemon.ringer)::close);
    }
    settings
        .get(DaemonOptions.METRICS)
        .ifPresent(
            address ->
                closers.add(
                    new Metrics(address, () -> daemon.status(StatusRequest.getDefaultInstance()))
                        ::close));
    return addresses;
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }

  @SuppressWarnings("deprecation") // Many tools still ask only the v1alpha reflection service.
  private void listen(Daemon daemon, Address address, boolean plaintext) {
    SocketAddress socket;
    try {
      socket = Transport.resolve(address).get(0);
    } catch (UnknownHostException e) {
      throw Failure.of("cannot listen on " + address, e);
    }
    List<ServerServiceDefinition> services = new ArrayList<>();
    for (BindableService service :
        List.of(
            daemon.ring,
            health.getHealthService(),
            ProtoReflectionServiceV1.newInstance(),
            ProtoReflectionService.newInstance())) {
      services.add(service.bindService());
    }
    if (Transport.isLocal(socket)) {
      daemon.listen(address, socket, null, services);
    } else if (plaintext) {
      daemon.listen(address, socket, null, services);
      LOG.warn(
          "{} is in plain text: anyone who can reach it can ring, and anyone on the way can read",
          address);
    } else {
      Identity identity = Identity.ofDaemon();
      daemon.roster.reload();
      services.replaceAll(
          service -> ServerInterceptors.intercept(service, new Doorkeeper(daemon.roster)));
      daemon.listen(address, socket, identity.serverTls(), services);
      daemon.pairings.offerAt(
          (Address.Tcp) address,
          ((InetSocketAddress) socket).getAddress().isAnyLocalAddress(),
          identity.fingerprint());
    }
  }
}
