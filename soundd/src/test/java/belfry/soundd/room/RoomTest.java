package belfry.soundd.room;

import static belfry.soundd.room.LocalRoom.ringOnce;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import belfry.v1.AgentInfo;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.HistoryEntry;
import belfry.v1.MuteAgentRequest;
import belfry.v1.RenameRequest;
import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoomTest {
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
  void listShowsTheDisplaysOfConnectedAgents() {
    local.paired("absent");
    new OpenStream(local.paired("kiosk"), "");
    new OpenStream(local.plain(), "tower");
    assertThat(local.agents())
        .map(AgentInfo::getName, AgentInfo::getDisplaysCount)
        .containsExactly(tuple("absent", 0), tuple("kiosk", 1), tuple("unpaired:tower", 1));
  }

  @Test
  void unpairedAgentThatHasLeftIsListedOnlyForAPlot() {
    ringOnce(local.plain(), BellEvent.newBuilder().setAgentHost("tower"));
    assertThat(local.agents()).isEmpty();
    assertThat(local.room.list(true).getAgentsList())
        .singleElement()
        .satisfies(agent -> assertThat(agent.getBellsByMinuteMap().values()).containsExactly(1));
  }

  @Test
  void presenceTellsWhichMachineIsAbsent() {
    new OpenStream(local.paired("pc1"), "");
    new OpenStream(local.paired("pc2"), "").finish();
    assertThat(local.room.presence()).isEqualTo(Map.of("pc1", true, "pc2", false));
  }

  @Test
  void muteSilencesOnlyThatAgent() {
    ManagedChannel noisy = local.paired("noisy");
    mute("NOISY", 0);
    assertThat(ringOnce(noisy, "App")).isEqualTo(Fate.FATE_MUTED);
    assertThat(ringOnce(local.paired("calm"), "App")).isEqualTo(Fate.FATE_PLAYED);
  }

  @Test
  void timedMuteRunsOut() {
    ManagedChannel noisy = local.paired("noisy");
    mute("noisy", 600);
    local.skip(601_000);
    assertThat(ringOnce(noisy, "App")).isEqualTo(Fate.FATE_PLAYED);
  }

  @Test
  void unknownNameIsRefused() {
    assertThatThrownBy(() -> mute("nobody", 0)).hasMessageContaining("no agent is named");
  }

  @Test
  void settingsOutlastARestart() {
    local.paired("kiosk");
    mute("kiosk", 0);
    local.room.setVolume("kiosk", 30);
    restart();
    assertThat(local.agents())
        .map(AgentInfo::getMuted, AgentInfo::getVolume)
        .containsExactly(tuple(true, 30));
  }

  @Test
  void sightingOutlastsARestart() {
    new OpenStream(local.paired("kiosk"), "").finish();
    AgentInfo before = local.agents().get(0);
    restart();
    assertThat(local.agents())
        .map(AgentInfo::getLastSeenUnixMillis, AgentInfo::getVersion)
        .containsExactly(tuple(before.getLastSeenUnixMillis(), "2.0.0"));
  }

  @Test
  void reloadFollowsARevocationByAnotherDaemon() {
    OpenStream agent = new OpenStream(local.paired("kiosk"), "");
    new PairedAgents(state, () -> 0).revoke("kiosk");
    local.room.reload();
    assertThat(agent.awaitEnd().getDescription()).contains("was revoked");
  }

  @Test
  void openStreamTakesItsNewName() throws InterruptedException {
    OpenStream agent = new OpenStream(local.paired("pc1"), "");
    rename("pc1", "Window-Seat", false);
    local.skip(1);
    agent.ringAndWait(BellEvent.newBuilder());
    assertThat(local.history("")).map(HistoryEntry::getAgent).containsExactly("window-seat");
  }

  @Test
  void unpairedAgentCannotBeRenamed() {
    new OpenStream(local.plain(), "tower");
    assertThatThrownBy(() -> rename("tower", "desk", false)).hasMessageContaining("has no key");
  }

  @Test
  void renamingTakesNoNameUnasked() {
    local.paired("pc2");
    local.paired("other");
    assertThatThrownBy(() -> rename("other", "PC2", false)).hasMessageContaining("another agent");
    assertThat(local.agents()).hasSize(2);
  }

  @Test
  void replacingMachineTakesTheOldSettings() {
    local.paired("pc2");
    local.paired("pc2-2");
    mute("pc2", 0);
    rename("pc2-2", "pc2", true);
    assertThat(local.agents())
        .map(AgentInfo::getName, AgentInfo::getMuted)
        .containsExactly(tuple("pc2", true));
  }

  @Test
  void replacedMachineIsRevoked() {
    ManagedChannel old = local.paired("pc2");
    local.paired("pc2-2");
    rename("pc2-2", "pc2", true);
    assertThatThrownBy(() -> ringOnce(old, "App")).hasMessageContaining("was revoked");
  }

  private void mute(String name, int seconds) {
    local.room.mute(
        MuteAgentRequest.newBuilder().setAgent(name).setMuted(true).setSeconds(seconds).build());
  }

  private void rename(String name, String newName, boolean replace) {
    local.room.rename(
        RenameRequest.newBuilder().setName(name).setNewName(newName).setReplace(replace).build());
  }

  private void restart() {
    local.close();
    local = LocalRoom.listening(state);
  }
}
