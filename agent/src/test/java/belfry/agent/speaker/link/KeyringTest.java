package belfry.agent.speaker.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.PrivateHome;
import belfry.common.paths.Address;
import belfry.common.rpc.Replies;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.trust.Identity;
import belfry.common.trust.PairingCode;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.PairReply;
import belfry.v1.PairRequest;
import belfry.v1.RingGrpc;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Pairing and dialling under real TLS, against a daemon on loopback that notes what it is sent. */
class KeyringTest extends RingGrpc.RingImplBase {
  @RegisterExtension final PrivateHome home = new PrivateHome();
  @TempDir Path keys;

  private final List<String> received = new CopyOnWriteArrayList<>();
  private Address.Tcp address;
  private PairingCode code;

  @BeforeEach
  void invite() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      address = new Address.Tcp("127.0.0.1", free.getLocalPort());
    }
    code = PairingCode.generate(new Identity(keys.resolve("real")).fingerprint(), false);
  }

  @Test
  void pairedAgentRingsUnderTls() throws IOException {
    try (GrpcListener daemon = listenAs("real")) {
      assertThat(Keyring.ofUser().pair(address, code, "kiosk").name()).isEqualTo("kiosk");
      ring();
    }
    assertThat(received).containsExactly("secret", "bell");
  }

  @Test
  void impostorGetsNoSecret() throws IOException {
    try (GrpcListener daemon = listenAs("impostor")) {
      assertThatThrownBy(() -> Keyring.ofUser().pair(address, code, "kiosk"))
          .hasMessageContaining("not the expected one");
    }
    assertThat(received).isEmpty();
    assertThat(Keyring.ofUser().isPaired()).isFalse();
  }

  @Test
  void impostorGetsNoBell() throws IOException {
    pairThenMeetAnImpostor();
    assertThat(received).containsExactly("secret");
  }

  @Test
  void pairingOutlastsAnImpostor() throws IOException {
    pairThenMeetAnImpostor();
    try (GrpcListener daemon = listenAs("real")) {
      ring();
    }
    assertThat(received).endsWith("bell");
  }

  private void pairThenMeetAnImpostor() throws IOException {
    try (GrpcListener daemon = listenAs("real")) {
      Keyring.ofUser().pair(address, code, "kiosk");
    }
    try (GrpcListener daemon = listenAs("impostor")) {
      assertThatThrownBy(this::ring).hasMessageContaining("not the expected one");
    }
  }

  private void ring() throws IOException {
    Calls.first(
        Dialer.to(address, false, Optional.empty()).dial(),
        channel -> RingGrpc.newBlockingStub(channel).ringOnce(BellEvent.getDefaultInstance()));
  }

  private GrpcListener listenAs(String key) throws IOException {
    return new GrpcListener(
        address,
        address.resolve(),
        new Identity(keys.resolve(key)).serverTls(),
        List.of(bindService()));
  }

  @Override
  public void pair(PairRequest request, StreamObserver<PairReply> reply) {
    received.add(request.getSecret().equals(code.secret()) ? "secret" : "wrong secret");
    Replies.answer(reply, PairReply.newBuilder().setName(request.getName()).build());
  }

  @Override
  public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> reply) {
    received.add("bell");
    Replies.answer(reply, BellOutcome.getDefaultInstance());
  }
}
