package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.Monitor;
import belfry.rig.XlibClient;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One paired agent's volume, mute and name, as the speaker's owner sets them. */
@Tag("slow")
@Alone
class AgentSettingsIT extends EndToEnd {
  private static final String WORKSTATION = Machines.WORKSTATION;

  private Monitor speaker;
  private Machines machines;
  private Child daemon;
  private Child agent;
  private XlibClient client;

  @BeforeEach
  void pairOneMachine() {
    speaker = desktop();
    machines = new Machines(rig);
    rig.tone("default.wav", 700, 100);
    daemon = rig.soundd(machines.workstation, "--listen", WORKSTATION);
    machines.pair(machines.thinClient, "pc1");
    client = rig.client("App");
    startAgent();
  }

  @Test
  void muteHoldsThatMachineAlone() {
    machines.pair(machines.thinClientAs("other"), "pc2");
    assertThat(rig.run("bellctl", "mute", "--agent", "pc1", "1h")).contains("muted for 1h");
    client.bell(0);
    agent.await("muted");
    assertThat(
            fields(
                json(rig.run("bellctl", "agents", "--json")).get(0),
                "address",
                "bells_last_hour",
                "muted"))
        .containsExactly("10.77.0.2", "1", "true");
    rig.start(
            machines.thinClientAs("other"),
            "bellctl",
            "--server",
            WORKSTATION,
            "ring",
            "--volume",
            "100")
        .succeed();
    speaker.next().assertTone(700, 0.5, 100);
  }

  @Test
  void volumeAppliesAtOnceUnderANewName() {
    rig.run("bellctl", "volume", "--agent", "pc1", "50");
    rig.run("bellctl", "volume", "80");
    rig.run("bellctl", "rename", "pc1", "window-seat");
    client.bell(0);
    speaker.next().assertTone(700, 0.4 * DEFAULT_LEVEL, 100);
    assertThat(rig.run("bellctl", "history")).contains("[window-seat]");
    assertThat(rig.start("bellctl", "mute", "--agent", "pc1").fail(1))
        .contains("no agent is named");
  }

  @Test
  void settingsOutlastARestart() {
    rig.run("bellctl", "volume", "--agent", "pc1", "50");
    rig.run("bellctl", "volume", "80");
    rig.run("bellctl", "mute", "--agent", "pc1", "1h");
    agent.close();
    daemon.close();
    rig.soundd(machines.workstation, "--listen", WORKSTATION);
    assertThat(rig.run("bellctl", "agents"))
        .containsPattern("pc1 .*last seen 2.*muted for .*volume 50, 10.77.0.2, version \\d");
    startAgent();
    rig.run("bellctl", "unmute", "--agent", "pc1");
    client.bell(0);
    speaker.next().assertTone(700, 0.4 * DEFAULT_LEVEL, 100);
  }

  @Test
  void revokedAgentIsRefusedInTheLog() {
    rig.run("bellctl", "revoke", "pc1");
    daemon.await("revoked pc1").await("refused key");
  }

  private void startAgent() {
    agent = rig.xbelld(machines.thinClient, "-server", WORKSTATION);
    awaitLink(client, true);
  }
}
