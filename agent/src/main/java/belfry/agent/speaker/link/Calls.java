package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Transport;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.StatusRequest;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;

/** Single calls to an agent or a daemon. They block, so they are for commands and pools. */
public final class Calls {
  /** The deadline for a call that takes the other end no work to answer. */
  public static final int ANSWER_SECONDS = 5;

  private static final int CONNECT_MILLIS = 5000;
  private static final int GREETING_MILLIS = 4000;

  private Calls() {}

  /**
   * Makes the call on the first channel that connects, and closes them all. If none connects, this
   * prefers a failure that says more than "unreachable", such as a wrong key.
   */
  public static <T> T first(List<ManagedChannel> channels, Function<ManagedChannel, T> call)
      throws CallFailure {
    CallFailure problem = new CallFailure(CallFailure.Reason.UNREACHABLE, "it has no address");
    try {
      for (ManagedChannel channel : worthCalling(channels)) {
        try {
          return call.apply(channel);
        } catch (StatusRuntimeException e) {
          problem = CallFailure.of(e.getStatus());
          if (problem.reason() != CallFailure.Reason.UNREACHABLE) {
            break;
          }
        }
      }
      throw problem;
    } finally {
      channels.forEach(ManagedChannel::shutdownNow);
    }
  }

  /** Loads gRPC without connecting, so that a short command can do so while it does other work. */
  public static void loadClasses() {
    Transport.channel(new Address.Unix(Path.of("/"))).shutdownNow();
    ControlGrpc.getGetStatusMethod();
  }

  /** Only the first channel to connect. If none does, all of them, so that a call can learn why. */
  private static List<ManagedChannel> worthCalling(List<ManagedChannel> channels) {
    if (channels.size() < 2) {
      return channels;
    }
    return firstToConnect(channels, CONNECT_MILLIS).map(List::of).orElse(channels);
  }

  /** Empty as soon as all have failed, or when the time is up. */
  static Optional<ManagedChannel> firstToConnect(List<ManagedChannel> channels, int millis) {
    awaitConnection(channels, millis);
    return channels.stream()
        .filter(channel -> channel.getState(false) == ConnectivityState.READY)
        .findFirst();
  }

  /** Waits until one channel has connected or all have failed. Returns false if time ran out. */
  private static boolean awaitConnection(List<ManagedChannel> channels, int millis) {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(millis);
    try {
      while (true) {
        CountDownLatch change = new CountDownLatch(1);
        boolean allFailed = true;
        for (ManagedChannel channel : channels) {
          ConnectivityState state = channel.getState(true);
          if (state == ConnectivityState.READY) {
            return true;
          }
          allFailed &= state == ConnectivityState.TRANSIENT_FAILURE;
          channel.notifyWhenStateChanged(state, change::countDown);
        }
        if (allFailed) {
          return true;
        }
        long leftNanos = deadline - System.nanoTime();
        if (leftNanos <= 0 || !change.await(leftNanos, NANOSECONDS)) {
          return false;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /**
   * Makes a call to the control socket of an agent or a daemon. The call itself may take long, but
   * a process that does not even greet us is not waited for.
   */
  public static <T> T control(
      Address.Unix socket, Function<ControlGrpc.ControlBlockingStub, T> call) throws CallFailure {
    ManagedChannel channel = Transport.channel(socket);
    if (!awaitConnection(List.of(channel), GREETING_MILLIS)) {
      channel.shutdownNow();
      throw new CallFailure(
          CallFailure.Reason.OTHER,
          "no answer from " + socket + "; its process may be stopped or hung");
    }
    try {
      return first(List.of(channel), ready -> call.apply(ControlGrpc.newBlockingStub(ready)));
    } catch (CallFailure e) {
      // The usual advice, on forwards and pairing, does not fit a process that has just greeted us.
      throw e.reason() == CallFailure.Reason.HUNG_UP
          ? new CallFailure(e.reason(), "it hung up")
          : e;
    }
  }

  /** The status of the process behind a control socket, or empty if it does not answer. */
  public static Optional<DaemonStatus> status(Address.Unix socket) {
    try {
      return Optional.of(
          control(
              socket,
              owner ->
                  owner
                      .withDeadlineAfter(ANSWER_SECONDS, SECONDS)
                      .getStatus(StatusRequest.getDefaultInstance())));
    } catch (CallFailure e) {
      return Optional.empty();
    }
  }

  public static boolean isStandingBy(Address.Unix control) {
    return control.isLive()
        && status(control).filter(status -> status.getAgent().getStandingBy()).isPresent();
  }
}
