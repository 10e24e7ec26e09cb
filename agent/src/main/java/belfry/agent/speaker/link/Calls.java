package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Threads;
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
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** One call to a daemon that may be at any of several addresses. */
public final class Calls {
  /** For a call that needs no work. */
  public static final int ANSWER_SECONDS = 5;

  private static final int CONNECT_MILLIS = 5000;
  private static final int GREETING_MILLIS = 4000;

  private static final int LOOK_MILLIS = 5;

  private Calls() {}

  /**
   * Makes the call on the first channel that connects, or if none does, fails as the most telling
   * one did. Closes them all.
   */
  public static <T> T first(List<ManagedChannel> channels, Function<ManagedChannel, T> call)
      throws CallFailure {
    CallFailure problem = new CallFailure(CallFailure.Reason.UNREACHABLE, "it has no address");
    try {
      for (ManagedChannel channel : channels.size() < 2 ? channels : connected(channels)) {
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

  /** For a short command, which can do this beside other work. Nothing is connected. */
  public static void loadClasses() {
    Transport.channel(new Address.Unix(Path.of("/"))).shutdownNow();
    ControlGrpc.getGetStatusMethod();
  }

  /** The first to connect, alone; else all, to learn why not. */
  private static List<ManagedChannel> connected(List<ManagedChannel> channels) {
    return firstToConnect(channels, CONNECT_MILLIS).map(List::of).orElse(channels);
  }

  /** Empty as soon as all have failed, or when the time is up. */
  static Optional<ManagedChannel> firstToConnect(List<ManagedChannel> channels, int millis) {
    for (int waited = 0; waited < millis; waited += LOOK_MILLIS) {
      List<ConnectivityState> states =
          channels.stream().map(channel -> channel.getState(true)).toList();
      if (states.contains(ConnectivityState.READY)) {
        return Optional.of(channels.get(states.indexOf(ConnectivityState.READY)));
      }
      if (states.stream().allMatch(ConnectivityState.TRANSIENT_FAILURE::equals)) {
        break;
      }
      Threads.pause(LOOK_MILLIS);
    }
    return Optional.empty();
  }

  /**
   * A call to the owner's socket of an agent or a daemon. The call itself may take long, but a
   * process that does not even greet us is not waited for.
   */
  public static <T> T control(
      Address.Unix socket, Function<ControlGrpc.ControlBlockingStub, T> call) throws CallFailure {
    ManagedChannel channel = Transport.channel(socket);
    if (!settles(channel)) {
      channel.shutdownNow();
      throw new CallFailure(
          CallFailure.Reason.OTHER,
          "no answer from " + socket + "; its process may be stopped or hung");
    }
    return first(List.of(channel), ready -> call.apply(ControlGrpc.newBlockingStub(ready)));
  }

  /** Empty if it does not answer. */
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

  /** Whether it connects, or fails to, in time. */
  private static boolean settles(ManagedChannel channel) {
    CompletableFuture<Boolean> settled = new CompletableFuture<>();
    awaitSettled(channel, settled);
    Runnable cancel = Transport.after(GREETING_MILLIS, () -> settled.complete(false));
    boolean inTime = settled.join();
    cancel.run();
    return inTime;
  }

  private static void awaitSettled(ManagedChannel channel, CompletableFuture<Boolean> settled) {
    ConnectivityState state = channel.getState(true);
    if (state == ConnectivityState.IDLE || state == ConnectivityState.CONNECTING) {
      channel.notifyWhenStateChanged(state, () -> awaitSettled(channel, settled));
    } else {
      settled.complete(true);
    }
  }
}
