package belfry.agent.ctl;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.link.Calls;
import belfry.agent.link.TrustingDialer;
import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.UserPaths;
import belfry.common.net.Transport;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.RingGrpc;
import belfry.v1.StatusRequest;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Finds the daemon that a bellctl command is meant for, and calls it. */
final class Daemons {
  private static final int ANSWER_SECONDS = 10;

  private final Optional<Address> server;
  private final boolean plaintext;

  Daemons(Optional<Address> server, boolean plaintext) {
    this.server = server;
    this.plaintext = plaintext;
  }

  Optional<Address> server() {
    return server;
  }

  /** The control service, which only a daemon of this user on this machine offers us. */
  <T> T control(Function<ControlGrpc.ControlBlockingStub, T> call) {
    return controlWithoutDeadline(
        stub -> call.apply(stub.withDeadlineAfter(6 * ANSWER_SECONDS, SECONDS)));
  }

  <T> T controlWithoutDeadline(Function<ControlGrpc.ControlBlockingStub, T> call) {
    Address.Unix socket = findControl().orElseThrow(this::notFound);
    try {
      return control(socket, call);
    } catch (IOException e) {
      throw new Failure(Failure.reason(e));
    }
  }

  BellOutcome ring(BellEvent bell) {
    Address address = server.orElseGet(() -> findControl().orElseThrow(this::notFound));
    try {
      return Calls.first(
          new TrustingDialer(address, plaintext, Optional.empty()).dial(),
          channel ->
              RingGrpc.newBlockingStub(channel)
                  .withDeadlineAfter(ANSWER_SECONDS, SECONDS)
                  .ringOnce(bell));
    } catch (IOException e) {
      throw Failure.of("cannot reach soundd at " + address, e);
    }
  }

  /** The daemon embedded for $DISPLAY, else this user's soundd; or the one at --server. */
  Optional<Address.Unix> findControl() {
    List<Address.Unix> candidates = new ArrayList<>();
    String display = System.getenv("DISPLAY");
    if (server.isPresent()
        && server.get() instanceof Address.Unix unix
        && unix.toString().endsWith(Sockets.CONTROL_SUFFIX)) {
      return Optional.of(unix);
    }
    if (display != null && server.isEmpty()) {
      candidates.add(Sockets.displayControl(display));
    }
    candidates.addAll(soundds());
    return candidates.stream()
        .filter(Address.Unix::isLive)
        .filter(socket -> server.isEmpty() || serves(socket, server.get()))
        .findFirst();
  }

  /** The same search, with an embedded daemon left out: it has no agents but its own. */
  Daemons withoutEmbedded() {
    return server.isPresent()
        ? this
        : new Daemons(
            soundds().stream().filter(Address.Unix::isLive).findFirst().map(Address.class::cast),
            plaintext);
  }

  private static List<Address.Unix> soundds() {
    List<Address.Unix> sockets = new ArrayList<>(List.of(Sockets.control()));
    try (DirectoryStream<Path> spares =
        Files.newDirectoryStream(UserPaths.sockets(), "soundd-*" + Sockets.CONTROL_SUFFIX)) {
      spares.forEach(path -> sockets.add(new Address.Unix(path)));
    } catch (IOException e) {
      throw Failure.of("cannot list " + UserPaths.sockets(), e);
    }
    return sockets;
  }

  private static boolean serves(Address.Unix socket, Address wanted) {
    try {
      for (String listen :
          control(
                  socket,
                  stub ->
                      stub.withDeadlineAfter(ANSWER_SECONDS, SECONDS)
                          .getStatus(StatusRequest.getDefaultInstance()))
              .getListenList()) {
        for (SocketAddress target : Transport.resolve(wanted)) {
          if (reaches(target, Transport.resolve(Address.parse(listen)).get(0))) {
            return true;
          }
        }
      }
      return false;
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean reaches(SocketAddress target, SocketAddress listener)
      throws SocketException {
    return target.equals(listener)
        || (target instanceof InetSocketAddress to
            && listener instanceof InetSocketAddress at
            && at.getAddress().isAnyLocalAddress()
            && at.getPort() == to.getPort()
            && (to.getAddress().isLoopbackAddress()
                || NetworkInterface.getByInetAddress(to.getAddress()) != null));
  }

  private static <T> T control(
      Address.Unix socket, Function<ControlGrpc.ControlBlockingStub, T> call) throws IOException {
    return Calls.first(
        List.of(Transport.channel(Transport.resolve(socket).get(0), null)),
        channel -> call.apply(ControlGrpc.newBlockingStub(channel)));
  }

  private Failure notFound() {
    return new Failure(
        server
            .map(
                address ->
                    "no daemon of yours is at "
                        + address
                        + "; only its owner, on its own machine, may do more than ring")
            .orElse(
                "no daemon is running for this user or display; start xbelld or soundd, or give --server"));
  }
}
