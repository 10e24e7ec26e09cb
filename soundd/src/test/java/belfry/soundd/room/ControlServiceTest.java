package belfry.soundd.room;

import static belfry.soundd.room.LocalRoom.ringOnce;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.v1.AssignRequest;
import belfry.v1.Fate;
import belfry.v1.MuteRequest;
import belfry.v1.ReloadRequest;
import belfry.v1.RenameRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import belfry.v1.UnassignRequest;
import belfry.v1.UnmuteRequest;
import belfry.v1.VolumeRequest;
import io.grpc.ManagedChannel;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlServiceTest {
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
  void statusCountsTheOpenStreams() {
    new OpenStream(local.plain(), "stays");
    new OpenStream(local.plain(), "leaves").finish();
    assertThat(local.control().getStatus(StatusRequest.getDefaultInstance()).getAgents()).isOne();
  }

  @Test
  void muteLastsUntilTheUnmute() {
    assertThat(local.control().mute(MuteRequest.getDefaultInstance()).getMuted()).isTrue();
    assertThat(ringOnce(local.plain(), "During")).isEqualTo(Fate.FATE_MUTED);
    local.control().unmute(UnmuteRequest.getDefaultInstance());
    assertThat(ringOnce(local.plain(), "After")).isEqualTo(Fate.FATE_PLAYED);
  }

  @Test
  void reloadGoesToTheDaemon() {
    local.control().reload(ReloadRequest.getDefaultInstance());
    assertThat(local.askedOfDaemon).containsExactly("reload");
  }

  @Test
  void volumeWithNoAgentIsTheDaemons() {
    local.control().setVolume(VolumeRequest.newBuilder().setVolume(80).build());
    assertThat(local.askedOfDaemon).containsExactly("volume 80");
  }

  @Test
  void volumeOfAnAgentAppliesToItsBells() {
    ManagedChannel machine = local.paired("kiosk");
    local.control().setVolume(VolumeRequest.newBuilder().setAgent("kiosk").setVolume(0).build());
    assertThat(ringOnce(machine, "App")).isEqualTo(Fate.FATE_SILENT);
    assertThat(local.askedOfDaemon).isEmpty();
  }

  @Test
  void soundIsAssignedUnderTheAgentsHost() {
    new OpenStream(local.plain(), "tower");
    local.control().assign(AssignRequest.newBuilder().setAgent("unpaired:tower").build());
    assertThat(local.askedOfDaemon).containsExactly("assign for \"tower\"");
  }

  @Test
  void soundOfAnAgentThatIsGoneCanBeUnassigned() {
    local.control().unassign(UnassignRequest.newBuilder().setAgent("unpaired:tower").build());
    assertThat(local.askedOfDaemon).containsExactly("unassign for \"tower\"");
  }

  @Test
  void renamingMovesTheAgentsSounds() {
    local.paired("pc1");
    local.control().rename(RenameRequest.newBuilder().setName("pc1").setNewName("Desk").build());
    assertThat(local.askedOfDaemon).containsExactly("move the sounds of pc1 to desk");
  }

  @Test
  void replacingMachineTakesTheOldHistory() {
    ringOnce(local.paired("pc2"), "Old");
    ringOnce(local.paired("other"), "Other");
    ringOnce(local.paired("pc2-2"), "New");
    local
        .control()
        .rename(
            RenameRequest.newBuilder().setName("pc2-2").setNewName("pc2").setReplace(true).build());
    assertThat(local.history("pc2"))
        .map(entry -> entry.getBell().getClientClass())
        .containsExactly("Old", "New");
  }

  @Test
  void failureReachesTheCallerInItsOwnWords() {
    assertThatThrownBy(
            () -> local.control().revoke(RevokeRequest.newBuilder().setName("nobody").build()))
        .hasMessage("FAILED_PRECONDITION: no paired agent is named \"nobody\"; see bellctl agents");
  }
}
