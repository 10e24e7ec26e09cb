package belfry.soundd.room;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;

/** An agent's stream that has been welcomed, and that the test drives by hand. */
final class OpenStream implements StreamObserver<DaemonMessage> {
  private final CompletableFuture<Boolean> welcome = new CompletableFuture<>();
  private final CompletableFuture<Status> end = new CompletableFuture<>();
  private final BlockingQueue<Fate> fates = new LinkedBlockingQueue<>();
  private final StreamObserver<AgentMessage> daemon;

  OpenStream(ManagedChannel channel, String host) {
    daemon = RingGrpc.newStub(channel).stream(this);
    Hello.Builder hello = Hello.newBuilder().setHost(host).setDisplay(":0").setVersion("2.0.0");
    send(AgentMessage.newBuilder().setHello(hello));
    welcome.orTimeout(30, SECONDS).join();
  }

  void send(AgentMessage.Builder message) {
    daemon.onNext(message.build());
  }

  void ring(BellEvent.Builder bell) {
    send(AgentMessage.newBuilder().setBell(bell));
  }

  Fate ringAndWait(BellEvent.Builder bell) throws InterruptedException {
    ring(bell);
    return requireNonNull(fates.poll(30, SECONDS), "no outcome");
  }

  /** Returns once every bell has had its outcome, and the daemon has ended the stream. */
  void finish() {
    daemon.onCompleted();
    awaitEnd();
  }

  Status awaitEnd() {
    return end.orTimeout(30, SECONDS).join();
  }

  @Override
  public void onNext(DaemonMessage message) {
    if (message.hasWelcome()) {
      welcome.complete(true);
    } else if (message.hasOutcome()) {
      fates.add(message.getOutcome().getFate());
    }
  }

  @Override
  public void onError(Throwable cause) {
    welcome.completeExceptionally(cause);
    end.complete(Status.fromThrowable(cause));
  }

  @Override
  public void onCompleted() {
    end.complete(Status.OK);
  }
}
