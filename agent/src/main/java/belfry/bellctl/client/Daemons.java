package belfry.bellctl.client;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.speaker.link.Calls;
import belfry.agent.speaker.link.Dialer;
import belfry.agent.speaker.link.Keyring;
import belfry.agent.speaker.link.KnownDaemons;
import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.CallFailure;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.ListAgentsRequest;
import belfry.v1.RingGrpc;
import belfry.v1.StatusRequest;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Calls the agent or daemon that a command is meant for: the one at {@code --server}, or else the
 * nearest that {@link ControlSockets} finds. Anyone may ring a daemon, but every other call needs
 * its control socket, which only its owner on its own machine can open.
 */
public final class Daemons {
  /** The advice for having no daemon. The doctor leaves it out, and gives a cure that fits. */
  public static final String HOW_TO_START = "start xbelld or soundd, or give --server";

  /** A reload, or a look at every sound file, may take this long. */
  private static final int WORK_SECONDS = 60;

  private final Optional<Address> server;
  private final boolean plaintext;

  public Daemons(Optional<Address> server, boolean plaintext) {
    this.server = server;
    this.plaintext = plaintext;
  }

  /** As a command that is given no {@code --server}. */
  public static Daemons nearest() {
    return new Daemons(Optional.empty(), false);
  }

  /** Only the process that has this control socket. */
  public static Daemons at(Address.Unix control) {
    return new Daemons(Optional.of(control), false);
  }

  /** This login's X display, or empty. */
  public static String display() {
    return UserPaths.environment("DISPLAY", "");
  }

  /** Whether this login has an X display or a Wayland session. */
  public static boolean hasDesktop() {
    return !display().isEmpty() || WaylandSession.isRunning();
  }

  /** The control sockets of this user's soundds, and for root that of the machine's speaker. */
  public static List<Address.Unix> liveSoundds() {
    return ControlSockets.liveSoundds();
  }

  public Optional<Address> server() {
    return server;
  }

  /** The socket that {@link #control} would call. */
  public Optional<Address.Unix> findControl() {
    return server.isPresent()
        ? ControlSockets.serving(server.get())
        : ControlSockets.nearest(display());
  }

  /** That socket first. Without {@code --server}, those of the user's other processes follow. */
  public List<Address.Unix> allControls() {
    List<Address.Unix> others = server.isPresent() ? List.of() : ControlSockets.allLive();
    return Stream.concat(findControl().stream(), others.stream()).distinct().toList();
  }

  /** The control socket of an agent, for the commands that a soundd does not offer. */
  public Address.Unix findAgent() {
    return liveAgent()
        .orElseThrow(
            () ->
                new Failure(
                    "no agent is running for this user or display; run bellctl setup, or xbelld"));
  }

  public boolean hasAgent() {
    return liveAgent().isPresent();
  }

  private Optional<Address.Unix> liveAgent() {
    if (server.isEmpty()) {
      return ControlSockets.nearestAgent(display());
    }
    return findControl().filter(control -> control.isLive() && !ControlSockets.isOfSoundd(control));
  }

  /** Whether the command would go to belfry-speaker.service. */
  public boolean reachesSystemSpeaker() {
    return findControl().equals(Optional.of(SystemSpeaker.CONTROL));
  }

  /** Calls only an agent, and fails at once if there is none. */
  public Daemons agent() {
    return at(findAgent());
  }

  /** Calls a soundd rather than an agent if both run, since only a soundd has a room of agents. */
  public Daemons preferringSoundd() {
    if (server.isPresent()) {
      return this;
    }
    return liveSoundds().stream().findFirst().map(Daemons::at).orElse(this);
  }

  /** Passes over an agent that has no daemon of its own, and so no sounds. */
  public Daemons withSounds() {
    return hasSounds(status()) ? this : preferringSoundd();
  }

  /** True of a soundd, and of an agent that embeds one. */
  public static boolean hasSounds(DaemonStatus status) {
    return !status.getDirectory().isEmpty();
  }

  public DaemonStatus status() {
    return controlWithoutDeadline(
        daemon ->
            daemon
                .withDeadlineAfter(Calls.ANSWER_SECONDS, SECONDS)
                .getStatus(StatusRequest.getDefaultInstance()));
  }

  /** The status with the findings for the doctor, which takes longer. */
  public DaemonStatus examine() {
    return control(daemon -> daemon.getStatus(StatusRequest.newBuilder().setExamine(true).build()));
  }

  /** Makes a call to the Control service, or throws a {@link Failure} that says why it failed. */
  public <T> T control(Function<ControlGrpc.ControlBlockingStub, T> call) {
    return controlWithoutDeadline(
        stub -> call.apply(stub.withDeadlineAfter(WORK_SECONDS, SECONDS)));
  }

  /** For a stream, which lasts as long as its reader likes. */
  public <T> T controlWithoutDeadline(Function<ControlGrpc.ControlBlockingStub, T> call) {
    Address.Unix socket = findControl().orElseThrow(this::notFound);
    try {
      return Calls.control(socket, call);
    } catch (IOException e) {
      throw new Failure(Failure.reason(e));
    }
  }

  /**
   * Makes a call that changes the room's files. All of a user's soundds share those, and each
   * rereads them when it lists its agents. So each is asked to, and all know of the change when
   * this returns.
   */
  public <T> T changeRoom(Function<ControlGrpc.ControlBlockingStub, T> call) {
    T result = preferringSoundd().control(call);
    List<Address.Unix> sharing =
        Sockets.daemonControls().stream().filter(Address.Unix::isLive).toList();
    if (sharing.size() > 1) {
      for (Address.Unix soundd : sharing) {
        at(soundd).control(daemon -> daemon.listAgents(ListAgentsRequest.getDefaultInstance()));
      }
    }
    return result;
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

  /** Where a bell goes. If nothing here can play it, that is any daemon that we are paired with. */
  public Address ringAddress() {
    if (server.isPresent()) {
      return server.get();
    }
    Optional<Address.Unix> here = findControl();
    if (here.isPresent() && !yieldsToPairing(here.get())) {
      return here.get();
    }
    if (new KnownDaemons().fingerprints().isEmpty()) {
      throw notFound();
    }
    return Address.AUTO;
  }

  /** An agent that only stands by plays nothing, so a paired daemon is the better choice. */
  private static boolean yieldsToPairing(Address.Unix control) {
    return Keyring.ofUser().isPaired() && Calls.isStandingBy(control);
  }

  private Failure notFound() {
    if (server.isPresent()) {
      return new Failure(
          "no daemon of yours is at "
              + server.get()
              + "; only its owner, on its own machine, may do more than ring");
    }
    String advice =
        switch (SystemSpeaker.state()) {
          case UNUSED -> HOW_TO_START;
          case RUNNING -> "for belfry-speaker, run this with sudo";
          case STOPPED, FAILED -> "nor is belfry-speaker, and sudo bellctl doctor says why";
        };
    return new Failure("no daemon is running for this user or display; " + advice);
  }
}
