package belfry.soundd.room;

import static belfry.soundd.room.LocalRoom.pair;
import static belfry.soundd.room.LocalRoom.ringOnce;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.v1.Fate;
import belfry.v1.RevokeRequest;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PairingInterceptorTest {
  @TempDir Path state;
  private LocalRoom local;

  @BeforeEach
  void open() {
    local = LocalRoom.listening(state);
  }

  @AfterEach
  void close() {
    local.close();
  }

  @Test
  void pairedKeyMayRing() {
    assertThat(ringOnce(local.paired("kiosk"), "App")).isEqualTo(Fate.FATE_PLAYED);
  }

  @Test
  void unpairedKeyMayNotRing() {
    assertNotPaired(() -> ringOnce(local.machine("stranger"), "App"));
    assertThat(local.history("")).isEmpty();
  }

  @Test
  void unpairedKeyMayNotOpenAStream() {
    assertNotPaired(() -> new OpenStream(local.machine("stranger"), "kiosk"));
  }

  @Test
  void callerWithNoKeyMayNotEvenPair() {
    assertNotPaired(() -> pair(local.machineWithNoKey(), local.invite(false), "kiosk"));
  }

  @Test
  void revokedKeyMayNotRing() {
    ManagedChannel machine = local.paired("kiosk");
    local.control().revoke(RevokeRequest.newBuilder().setName("kiosk").build());
    assertNotPaired(() -> ringOnce(machine, "App"));
  }

  private static void assertNotPaired(Runnable call) {
    assertThatThrownBy(call::run)
        .hasMessageContaining("not paired, or was revoked")
        .extracting(thrown -> Status.fromThrowable(thrown).getCode())
        .isEqualTo(Status.Code.UNAUTHENTICATED);
  }
}
