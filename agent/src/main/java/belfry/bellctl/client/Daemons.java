package belfry.bellctl.client;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.speaker.link.Calls;
import belfry.agent.speaker.link.Dialer;
import belfry.agent.speaker.link.Keyring;
import belfry.agent.speaker.link.KnownDaemons;
import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Transport;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.ListAgentsRequest;
import belfry.v1.RingGrpc;
import belfry.v1.StatusRequest;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the agent or daemon that a bellctl command is meant for, and calls it. */
public final class Daemons {
  /** A reload, or a look at every sound file, may take this long. */
  private static final int WORK_SECONDS = 60;

  private final Optional<Address> server;
  private final boolean plaintext;

  public Daemons(Optional<Address> server, boolean plaintext) {
    this.server = server;
    this.plaintext = plaintext;
  }

  public Optional<Address> server() {
    return server;
  }

  public DaemonStatus status() {
    return controlWithoutDeadline(
        daemon ->
            daemon
                .withDeadlineAfter(Calls.ANSWER_SECONDS, SECONDS)
                .getStatus(StatusRequest.getDefaultInstance()));
  }

  /** With the findings for the doctor. */
  public DaemonStatus examine() {
    return control(daemon -> daemon.getStatus(StatusRequest.newBuilder().setExamine(true).build()));
  }

  /** A change to the files that this user's daemons share: on return, each of them has read it. */
  public <T> T changeRoom(Function<ControlGrpc.ControlBlockingStub, T> call) {
    T result = preferringSoundd().control(call);
    List<Address.Unix> live =
        Sockets.daemonControls().stream().filter(Address.Unix::isLive).toList();
    for (Address.Unix other : live.size() > 1 ? live : List.<Address.Unix>of()) {
      new Daemons(Optional.of(other), false)
          .control(daemon -> daemon.listAgents(ListAgentsRequest.getDefaultInstance()));
    }
    return result;
  }

  /** The control service, which only a daemon of this user on this machine offers us. */
  public <T> T control(Function<ControlGrpc.ControlBlockingStub, T> call) {
    return controlWithoutDeadline(
        stub -> call.apply(stub.withDeadlineAfter(WORK_SECONDS, SECONDS)));
  }

  public <T> T controlWithoutDeadline(Function<ControlGrpc.ControlBlockingStub, T> call) {
    Address.Unix socket = findControl().orElseThrow(this::notFound);
    try {
      return Calls.control(socket, call);
    } catch (IOException e) {
      throw new Failure(Failure.reason(e));
    }
  }

  public BellOutcome ring(BellEvent bell) {
    try {
      return tryToRing(bell);
    } catch (IOException e) {
      throw Failure.of("cannot reach soundd at " + ringAddress(), e);
    }
  }

  /** Throws a {@link CallFailure} where the reason is known. */
  public BellOutcome tryToRing(BellEvent bell) throws IOException {
    return Calls.first(
        Dialer.to(ringAddress(), plaintext, Optional.empty()).dial(),
        channel ->
            RingGrpc.newBlockingStub(channel)
                .withDeadlineAfter(Calls.ANSWER_SECONDS, SECONDS)
                .ringOnce(bell));
  }

  /** With no agent or daemon here, it is any that this user or machine is paired with. */
  public Address ringAddress() {
    return server
        .or(() -> findControl().filter(control -> !yieldsToPairing(control)))
        .or(
            () ->
                Optional.of(Address.AUTO)
                    .filter(auto -> !new KnownDaemons().fingerprints().isEmpty()))
        .orElseThrow(this::notFound);
  }

  /** This seat's agent, else this user's soundd; or whichever is at --server. */
  public Optional<Address.Unix> findControl() {
    if (server.isPresent()
        && server.get() instanceof Address.Unix unix
        && unix.toString().endsWith(Sockets.CONTROL_SUFFIX)) {
      return Optional.of(unix);
    }
    List<Address.Unix> candidates = new ArrayList<>(server.isEmpty() ? seatControls() : List.of());
    candidates.addAll(soundds());
    if (server.isPresent() || display().isEmpty()) {
      candidates.addAll(Sockets.displayControls());
      candidates.add(Sockets.control(Sockets.NO_DISPLAY));
    }
    return candidates.stream()
        .filter(Address.Unix::isLive)
        .filter(
            socket ->
                server.isEmpty()
                    || (!server.get().equals(Address.AUTO) && serves(socket, server.get())))
        .findFirst();
  }

  /**
   * That one first, and without --server each other agent and daemon that this user may control.
   */
  public List<Address.Unix> allControls() {
    Stream<Address.Unix> others =
        Stream.of(
                soundds(), Sockets.displayControls(), List.of(Sockets.control(Sockets.NO_DISPLAY)))
            .flatMap(List::stream)
            .filter(control -> server.isEmpty() && control.isLive());
    return Stream.concat(findControl().stream(), others).distinct().toList();
  }

  /** The same search, with every daemon left out. */
  public Address.Unix findAgent() {
    return liveAgent()
        .orElseThrow(() -> new Failure("no agent is running for this user or display"));
  }

  public boolean hasAgent() {
    return liveAgent().isPresent();
  }

  private Optional<Address.Unix> liveAgent() {
    List<Address.Unix> candidates =
        new ArrayList<>(server.isEmpty() ? seatControls() : findControl().stream().toList());
    if (server.isEmpty() && display().isEmpty()) {
      candidates.addAll(Sockets.displayControls());
    }
    candidates.removeAll(soundds());
    return candidates.stream().filter(Address.Unix::isLive).findFirst();
  }

  /** The same search, passing over an agent that has no sounds of its own. */
  public Daemons withSounds() {
    return status().getDirectory().isEmpty() ? preferringSoundd() : this;
  }

  public static String display() {
    return UserPaths.environment("DISPLAY", "");
  }

  /** This user's own, and then for root the machine's; live or not. */
  private static List<Address.Unix> soundds() {
    List<Address.Unix> all = new ArrayList<>(Sockets.daemonControls());
    if (SystemSpeaker.isOurs() && !all.contains(SystemSpeaker.CONTROL)) {
      all.add(SystemSpeaker.CONTROL);
    }
    return all;
  }

  public static List<Address.Unix> liveSoundds() {
    return soundds().stream().filter(Address.Unix::isLive).toList();
  }

  /** Whether the command would go to the machine's speaker. */
  public boolean reachesSystemSpeaker() {
    return findControl().equals(Optional.of(SystemSpeaker.CONTROL));
  }

  /**
   * An agent that only stands by plays nothing, where a daemon that the user has paired with would.
   */
  private static boolean yieldsToPairing(Address.Unix control) {
    return Keyring.ofUser().isPaired() && Calls.isStandingBy(control);
  }

  private static List<Address.Unix> seatControls() {
    return List.of(Sockets.control(Sockets.seat(display())), Sockets.control(Sockets.NO_DISPLAY));
  }

  /** The same search, with a soundd preferred to any agent, since only it has agents of its own. */
  public Daemons preferringSoundd() {
    return server.isPresent()
        ? this
        : new Daemons(liveSoundds().stream().findFirst().map(Address.class::cast), plaintext);
  }

  private static boolean serves(Address.Unix socket, Address wanted) {
    try {
      for (String listen :
          Calls.status(socket).orElse(DaemonStatus.getDefaultInstance()).getListenList()) {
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

  private Failure notFound() {
    SystemSpeaker.State speaker =
        server.isEmpty() ? SystemSpeaker.state() : SystemSpeaker.State.UNUSED;
    if (speaker != SystemSpeaker.State.UNUSED) {
      return new Failure(
          "no daemon is running for this user or display; "
              + (speaker == SystemSpeaker.State.RUNNING
                  ? "for belfry-speaker, run this with sudo"
                  : "nor is belfry-speaker, and sudo bellctl doctor says why"));
    }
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
