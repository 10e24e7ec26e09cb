package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.Monitor;
import belfry.rig.XlibClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Pairing and TLS, over real TCP between two network namespaces. */
@Tag("slow")
class TrustIT extends EndToEnd {
  private static final String WORKSTATION = Machines.WORKSTATION;

  private final Machines machines = new Machines(rig);

  @Test
  @Alone
  void pairedAgentRingsUntilItIsRevoked() throws IOException {
    Monitor speaker = desktop();
    rig.tone("XTerm.au", 700, 100);
    rig.tone("kiosk/XTerm.au", 1200, 100);
    rig.soundd(machines.workstation, "--listen", WORKSTATION);
    Child agent = rig.xbelld(machines.thinClient, "-server", WORKSTATION).await("not paired");
    XlibClient client = rig.client("XTerm").set("WM_NAME", "my secret");

    assertThat(machines.pair(machines.thinClient, "kiosk")).contains("Paired as kiosk");
    awaitLink(client, true);
    client.bell(0);

    speaker.next().assertTone(1200, DEFAULT_LEVEL, 100);
    assertThat(rig.run("bellctl", "agents"))
        .matches("kiosk +[0-9a-f]{16} connected " + rig.display() + ", 1 bells .*\n");
    assertThat(rig.run("bellctl", "history")).contains("[kiosk] XTerm").doesNotContain("my secret");
    assertThat(
            rig.start(machines.thinClient, "bellctl", "--server", WORKSTATION, "history").fail(1))
        .contains("only its owner");
    for (String state : List.of(".local/state/belfry", "thin/.local/state/belfry")) {
      try (Stream<Path> files = Files.list(rig.home.resolve(state))) {
        assertThat(files.filter(Files::isRegularFile))
            .hasSizeGreaterThan(2)
            .allSatisfy(
                file ->
                    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                        .isEqualTo("rw-------"));
      }
    }

    rig.run("bellctl", "revoke", "kiosk");
    assertThat(rig.run("bellctl", "agents")).isEmpty();
    agent.await("was revoked");
    assertThat(rig.start(machines.thinClient, "bellctl", "--server", WORKSTATION, "ring").fail(1))
        .contains("was revoked");
  }

  @Test
  void agentEnrolsItselfWithAToken() {
    rig.xvfb();
    startDaemon();
    rig.run("bellctl", "pair", "--token", "fleet.token");
    Child agent =
        rig.xbelld(machines.thinClient, "-server", WORKSTATION, "-token", "fleet.token", "-titles");
    XlibClient client = rig.client("App").set("WM_NAME", "shared title");
    awaitLink(client, true);
    client.bell(0);
    agent.await("played");
    assertThat(rig.run("bellctl", "history")).contains("shared title");
  }

  @Test
  void revokedAgentComesBackOnlyWithANewToken() {
    rig.xvfb();
    startDaemon();
    rig.run("bellctl", "pair", "--token", "fleet.token");
    Child agent = rig.xbelld(machines.thinClient, "-server", WORKSTATION, "-token", "fleet.token");
    XlibClient client = rig.client("App");
    awaitLink(client, true);
    for (int time = 1; time <= 2; time++) {
      rig.run(
          "bellctl",
          "revoke",
          json(rig.run("bellctl", "agents", "--json")).get(0).get("name").getAsString());
      agent.await("not paired", time);
      awaitLink(client, false);
      assertThat(rig.run("bellctl", "agents", "--json")).isEmpty();

      rig.run("sh", "-c", "bellctl pair --token new.token && mv new.token fleet.token");
      awaitLink(client, true);
    }
  }

  @Test
  void plainTextOffLoopbackTakesAFlagAtBothEnds() {
    String[] plainRing = {"bellctl", "--server", WORKSTATION, "--plaintext", "ring"};
    Child secure = startDaemon();
    rig.start(machines.thinClient, plainRing).fail(1);
    secure.close();
    rig.soundd(machines.workstation, "--listen", WORKSTATION, "--output", "null", "--plaintext")
        .await("is in plain text");
    assertThat(rig.start(machines.thinClient, "bellctl", "--server", WORKSTATION, "ring").fail(1))
        .contains("not paired");
    rig.start(machines.thinClient, plainRing).succeed();
  }

  @Test
  void bellDuringACutNeverSoundsAfterIt() {
    rig.xvfb();
    Child daemon = startDaemon();
    machines.pair(machines.thinClient, "kiosk");
    Child agent = rig.xbelld(machines.thinClient, "-server", WORKSTATION);
    XlibClient client = rig.client("App");
    awaitLink(client, true);

    machines.cut();
    client.namedBell("During", 0);
    agent.await("During at 50%: dropped");
    awaitLink(client, false);
    machines.mend();
    awaitLink(client, true);
    client.namedBell("After", 0);

    daemon.await("After at 50%: played");
    assertThat(daemon.count("played")).isOne();
    assertThat(rig.run("bellctl", "status")).contains("1 undelivered");
  }

  @Test
  void oneMachineCannotTakeEveryConnection() {
    Child daemon = startDaemon();
    machines.pair(machines.workstation, "self");
    rig.start(
        machines.thinClient,
        "bash",
        "-c",
        "for i in {1..300}; do exec {fd}<>/dev/tcp/"
            + WORKSTATION
            + "/16007; done; exec sleep 600");
    daemon.await("the limit is 256 from one machine");
    rig.start(machines.workstation, "bellctl", "--server", WORKSTATION, "ring").succeed();
  }

  @Test
  void revokeReachesEveryDaemonOfTheUser() {
    rig.xvfb();
    startDaemon();
    List<String> elsewhere =
        Stream.concat(machines.workstation.stream(), Stream.of("XDG_RUNTIME_DIR=")).toList();
    rig.soundd(elsewhere, "--listen", WORKSTATION + ":16009", "--output", "null");
    rig.start(
            machines.thinClient,
            "sh",
            "-c",
            machines.invitation().replace(WORKSTATION, WORKSTATION + ":16009") + " --name kiosk")
        .succeed();
    Child agent = rig.xbelld(machines.thinClient, "-server", WORKSTATION + ":16009");
    awaitLink(rig.client(), true);
    rig.run("bellctl", "revoke", "kiosk");
    agent.await("was revoked");
  }

  @Test
  void tokenThatCannotBeWrittenLeavesNoInvitation() {
    startDaemon();
    rig.start("bellctl", "pair", "--token", "missing/fleet.token").fail(1);
    assertThat(rig.home.resolve(".local/state/belfry/invitations")).doesNotExist();
  }

  @Test
  void fullDiskDoesNotUseUpTheCode() {
    startDaemon();
    String command = machines.invitation();
    // Room for the key and no more.
    String onFullDisk = "mkdir -p $HOME && mount -t tmpfs -o size=4k full $HOME && " + command;
    assertThat(rig.start(machines.thinClient, "unshare", "-m", "sh", "-c", onFullDisk).fail(1))
        .contains("No space left");
    rig.start(machines.thinClient, "sh", "-c", command).succeed();
  }

  private Child startDaemon() {
    return rig.soundd(machines.workstation, "--listen", WORKSTATION, "--output", "null");
  }
}
