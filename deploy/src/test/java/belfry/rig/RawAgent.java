package belfry.rig;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import belfry.v1.Welcome;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;

/** An agent's stream, driven by hand. */
public final class RawAgent implements AutoCloseable {
  public final BlockingQueue<BellOutcome> outcomes = new LinkedBlockingQueue<>(10_000);
  public final CompletableFuture<Welcome> welcome = new CompletableFuture<>();
  public final CompletableFuture<Status> end = new CompletableFuture<>();
  private final ManagedChannel channel;
  private final StreamObserver<AgentMessage> stream;

  public static RawAgent plain(String address, String host) {
    return new RawAgent(
        Transport.channel(
            Rig.unchecked(() -> Transport.resolve(Address.parse(address))).get(0), null),
        host);
  }

  public RawAgent(ManagedChannel channel, String host) {
    this.channel = channel;
    stream =
        RingGrpc.newStub(channel).stream(
            new StreamObserver<>() {
              @Override
              public void onNext(DaemonMessage message) {
                for (long sequence : message.getBusyList()) {
                  outcomes.offer(
                      BellOutcome.newBuilder()
                          .setSequence(sequence)
                          .setFate(Fate.FATE_BUSY)
                          .build());
                }
                if (message.hasWelcome()) {
                  welcome.complete(message.getWelcome());
                } else if (message.hasOutcome()) {
                  outcomes.offer(message.getOutcome());
                }
              }

              @Override
              public void onError(Throwable cause) {
                end.complete(Status.fromThrowable(cause));
              }

              @Override
              public void onCompleted() {
                end.complete(Status.OK);
              }
            });
    send(AgentMessage.newBuilder().setHello(Hello.newBuilder().setHost(host)).build());
  }

  public void send(AgentMessage message) {
    stream.onNext(message);
  }

  public void ring(BellEvent.Builder bell) {
    send(AgentMessage.newBuilder().setBell(bell).build());
  }

  public BellOutcome ringAndWait(BellEvent.Builder bell) {
    ring(bell);
    return requireNonNull(Rig.unchecked(() -> outcomes.poll(30, SECONDS)), "no outcome");
  }

  public Status awaitEnd() {
    return Rig.unchecked(() -> end.get(30, SECONDS));
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
