package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.Transport;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.Notifications;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.v1.ControlGrpc;
import belfry.v1.HistoryRequest;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The daemon as other tools see it. */
class OperatingIT extends EndToEnd {
  @Test
  void systemdIsToldOfReadinessThoughThereIsNoOutput() {
    Notifications systemd = rig.own(new Notifications(rig.home.resolve("notify")));
    rig.start("NOTIFY_SOCKET=" + systemd.path(), "soundd", "--output", "pulse");
    assertThat(systemd.next()).isEqualTo("READY=1");
  }

  @Tag("conda")
  @Test
  void healthFollowsTheOutput() {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "pulse");
    Supplier<String> health =
        () ->
            grpcurl(
                    "-d",
                    "{\"service\": \"belfry.v1.Ring\"}",
                    address,
                    "grpc.health.v1.Health/Check")
                .succeed();
    assertThat(health.get()).contains("NOT_SERVING");
    SoundServer.PULSEAUDIO.start(rig);
    Await.until("health", () -> health.get().contains("\"SERVING"));
  }

  @Tag("conda")
  @Test
  @Alone
  void grpcurlRingsByReflection() {
    String address = loopback();
    rig.tone("XTerm.au", 700, 100);
    Monitor speaker = desktop();
    rig.soundd("--listen", address);
    assertThat(grpcurl(address, "list").succeed())
        .contains("belfry.v1.Ring")
        .doesNotContain("Control");
    assertThat(
            grpcurl("-d", "{\"client_class\": \"XTerm\"}", address, "belfry.v1.Ring/RingOnce")
                .succeed())
        .contains("FATE_PLAYED");
    speaker.next().assertTone(700, 0.5, 100);
  }

  @Test
  void metricsCountABell() {
    String metrics = loopback();
    rig.soundd("--metrics", metrics, "--output", "null");
    rig.run("bellctl", "ring");
    assertThat(rig.run("curl", "-s", "http://" + metrics + "/metrics"))
        .contains("belfry_bells_total{fate=\"played\"} 1", "belfry_output_up 1");
  }

  @Test
  void ringSocketForwardedBySshTakesBells() {
    rig.xvfb();
    Child daemon = rig.soundd("--output", "null");
    Path far = rig.home.resolve("far.ring");
    rig.start(rig.ssh(), "-N", "-R", far + ":" + rig.home.resolve("run/belfry/soundd.ring"), "far");
    Await.until("the forwarded socket", () -> Files.exists(far));

    rig.xbelld("-server", "unix:" + far);
    rig.client("App").bell(0);

    daemon.await("App (").await("played");
  }

  /** The ring socket is the one that ssh forwards to other machines. */
  @Test
  void onlyTheOwnerCanReachTheControlService() throws IOException {
    rig.soundd("--output", "null");
    ManagedChannel channel =
        Transport.channel(new Address.Unix(rig.home.resolve("run/belfry/soundd.ring")));
    rig.own(channel::shutdownNow);
    assertThatThrownBy(
            () ->
                ControlGrpc.newBlockingStub(channel)
                    .history(HistoryRequest.getDefaultInstance())
                    .hasNext())
        .hasMessageContaining("UNIMPLEMENTED");
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(rig.home.resolve("run/belfry"))))
        .isEqualTo("rwx------");
  }

  private Child grpcurl(String... arguments) {
    return rig.start(List.of(Rig.TOOLS.resolve("bin/grpcurl").toString(), "-plaintext"), arguments);
  }
}
