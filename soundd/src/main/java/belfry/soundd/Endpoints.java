package belfry.soundd;

import belfry.common.Failure;
import belfry.common.options.Command;
import belfry.common.paths.Address;
import belfry.common.paths.FileWatch;
import belfry.common.paths.Sockets;
import belfry.common.rpc.OwnSockets;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.Identity;
import belfry.soundd.room.Announcement;
import belfry.soundd.room.ControlService;
import belfry.soundd.room.PairingInterceptor;
import belfry.soundd.room.Pairings;
import belfry.soundd.room.RingService;
import belfry.soundd.room.Room;
import belfry.v1.RingGrpc;
import io.grpc.ServerInterceptor;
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
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The addresses that soundd serves, and which of them need TLS. An embedded daemon has none.
 *
 * <p>The main thread adds them at the start. A status may be asked for before the last one is open,
 * so what it reads is safe for any thread.
 */
final class Endpoints implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Endpoints.class);

  private final RingService ring;
  private final PairingInterceptor pairedOnly;
  private final Room room;
  private final boolean announce;
  private final List<Announcement> announcements = new CopyOnWriteArrayList<>();
  private final Pairings pairings;
  private final HealthStatusManager health = new HealthStatusManager();
  private final List<Address> addresses = new CopyOnWriteArrayList<>();
  private final List<Runnable> closers = new ArrayList<>();
  private volatile @Nullable OwnSockets ownSockets;

  Endpoints(
      RingService ring,
      PairingInterceptor pairedOnly,
      Pairings pairings,
      Room room,
      boolean announce) {
    this.room = room;
    this.announce = announce;
    this.ring = ring;
    this.pairedOnly = pairedOnly;
    this.pairings = pairings;
  }

  /**
   * Sets what gRPC's health service says. The server as a whole is always healthy, and the Ring
   * service is healthy while there is an output.
   */
  void showHealth(boolean canPlay) {
    Transport.NETWORK.check();
    health.setStatus(
        RingGrpc.SERVICE_NAME, canPlay ? ServingStatus.SERVING : ServingStatus.NOT_SERVING);
  }

  /** The addresses that take bells. */
  List<Address> addresses() {
    List<Address> all = new ArrayList<>(addresses);
    Optional.ofNullable(ownSockets).ifPresent(own -> all.addAll(own.addresses()));
    return all;
  }

  /**
   * Takes bells at that address. If other machines can reach it, it speaks TLS and admits only
   * paired agents, unless {@code plaintext} is set.
   */
  void serveRing(Address address, boolean plaintext) {
    if (address instanceof Address.Unix unix) {
      OwnSockets own = new OwnSockets(into -> listenForBells(into, unix));
      addresses.add(address);
      closers.add(own::close);
      own.open();
      return;
    }
    SocketAddress socket;
    try {
      socket = Transport.resolve(address).get(0);
    } catch (UnknownHostException e) {
      throw Failure.of("cannot listen on " + address, e);
    }
    if (Transport.isLocal(socket) || plaintext) {
      add(address, new GrpcListener(address, socket, null, ringServices()));
      if (!Transport.isLocal(socket)) {
        LOG.warn(
            "{} is in plain text: anyone who can reach it can ring, and anyone on the way can read",
            address);
      }
      return;
    }
    Identity identity = Identity.ofDaemon();
    closers.add(new FileWatch(room::files, () -> Command.reload(room::reload))::close);
    room.reload();
    add(address, new GrpcListener(address, socket, identity.serverTls(), ringServices(pairedOnly)));
    pairings.offerAt(
        (Address.Tcp) address,
        ((InetSocketAddress) socket).getAddress().isAnyLocalAddress(),
        identity.fingerprint(),
        () -> announce && announceProblem().isEmpty());
    if (announce) {
      announcements.add(new Announcement(((Address.Tcp) address).port(), identity.fingerprint()));
    }
  }

  String announceProblem() {
    return announcements.stream().map(Announcement::problem).findFirst().orElse("");
  }

  /**
   * Opens the control socket. With {@code withRing} it also opens the default socket for bells,
   * which a daemon needs if it was given no address.
   */
  void serveOwnSockets(ControlService control, boolean withRing) {
    OwnSockets own =
        new OwnSockets(
            into -> {
              if (withRing) {
                listenForBells(into, Sockets.daemonRing());
              }
              // Bells may come by the control socket too, so that bellctl needs to find only one.
              Address.Unix socket =
                  Sockets.daemonControl().isLive()
                      ? Sockets.spareDaemonControl()
                      : Sockets.daemonControl();
              into.add(socket, GrpcListener.on(socket, control.bindService(), ring.bindService()));
            });
    ownSockets = own;
    closers.add(own::close);
    own.open();
  }

  private void listenForBells(OwnSockets into, Address.Unix socket) {
    into.add(
        socket, GrpcListener.on(socket, ringServices().toArray(ServerServiceDefinition[]::new)));
  }

  @SuppressWarnings("deprecation") // Many tools still ask only the v1alpha reflection service.
  private List<ServerServiceDefinition> ringServices(ServerInterceptor... interceptors) {
    return Stream.of(
            ring,
            health.getHealthService(),
            ProtoReflectionServiceV1.newInstance(),
            ProtoReflectionService.newInstance())
        .map(service -> ServerInterceptors.intercept(service, interceptors))
        .toList();
  }

  /** Has a server that does not speak gRPC closed with the others. */
  void onClose(Runnable closer) {
    closers.add(closer);
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }

  private void add(Address address, GrpcListener listener) {
    addresses.add(address);
    closers.add(listener::close);
  }
}
