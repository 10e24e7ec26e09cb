package belfry.agent.speaker.link;

import belfry.common.Clock;
import belfry.common.bell.BellSink;
import belfry.common.rpc.transport.Transport;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import belfry.v1.Welcome;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import java.net.SocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * An agent's real {@link Session} with nothing around it, so that one process can hold thousands.
 */
public final class CrowdAgent implements Session.Observer, AutoCloseable {
  public final CompletableFuture<Welcome> welcome = new CompletableFuture<>();

  /** Why its stream ended. It does not connect again, as a real agent would. */
  public final CompletableFuture<String> end = new CompletableFuture<>();

  private final Session session;

  public CrowdAgent(SocketAddress daemon, String host) {
    ManagedChannel channel = Transport.channel(daemon, null);
    session =
        new Session(
            this,
            channel.newCall(RingGrpc.getStreamMethod(), CallOptions.DEFAULT),
            channel::shutdownNow,
            Clock.SYSTEM,
            Transport.NETWORK);
    Transport.NETWORK.execute(() -> session.open(Hello.newBuilder().setHost(host).build()));
  }

  /** On the network thread. */
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    session.send(bell, reply);
  }

  @Override
  public void welcomed(Session same, Welcome greeting) {
    welcome.complete(greeting);
  }

  @Override
  public void canPlayChanged() {}

  @Override
  public void undelivered(BellEvent bell, Consumer<BellOutcome> reply) {
    reply.accept(BellSink.outcome(bell, Fate.FATE_UNDELIVERED));
  }

  @Override
  public void ended(Session same, String reason) {
    end.complete(reason);
    welcome.completeExceptionally(new IllegalStateException(reason));
  }

  @Override
  public void close() {
    Transport.NETWORK.execute(() -> session.end("closed"));
  }
}
