package belfry.common.rpc.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.paths.Address;
import belfry.common.rpc.Replies;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.RingGrpc;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a Unix socket of the test's own. The service answers a bell with its peer's pid. */
class GrpcListenerTest extends RingGrpc.RingImplBase {
  @TempDir Path directory;
  private Address.Unix socket;
  private GrpcListener listener;
  private ManagedChannel channel;

  @BeforeEach
  void listen() {
    socket = new Address.Unix(directory.resolve("ring"));
    listener = GrpcListener.on(socket, bindService());
    channel = Transport.channel(socket);
  }

  @AfterEach
  void close() {
    channel.shutdownNow();
    listener.close();
  }

  @Override
  public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> reply) {
    Transport.NETWORK.check();
    Replies.answer(reply, BellOutcome.newBuilder().setSequence(Peer.current().process()).build());
  }

  @Test
  void kernelNamesThePeer() {
    assertThat(ring("").getSequence()).isEqualTo(ProcessHandle.current().pid());
  }

  @Test
  void messageOverTheLimitEndsOnlyItsOwnCall() {
    assertThatThrownBy(() -> ring("x".repeat(20_000)))
        .extracting(thrown -> Status.fromThrowable(thrown).getCode())
        .isIn(Status.Code.RESOURCE_EXHAUSTED, Status.Code.CANCELLED);
    assertThat(ring("").getSequence()).isPositive();
  }

  @Test
  void liveSocketIsNotReplaced() {
    assertThatThrownBy(() -> GrpcListener.on(socket)).hasMessageContaining("another program");
    assertThat(listener.hasItsFile()).isTrue();
  }

  @Test
  void ordinaryFileIsNotReplaced() throws IOException {
    Path file = Files.writeString(directory.resolve("notes"), "mine");
    assertThatThrownBy(() -> GrpcListener.on(new Address.Unix(file)))
        .hasMessageContaining("not a socket");
    assertThat(file).hasContent("mine");
  }

  private BellOutcome ring(String title) {
    return RingGrpc.newBlockingStub(channel)
        .ringOnce(BellEvent.newBuilder().setTitle(title).build());
  }
}
