package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.RawAgent;
import belfry.rig.SoundServer;
import belfry.v1.BellEvent;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Running a room: its metrics, and the history on disk. */
@Tag("slow")
class RoomIT extends EndToEnd {
  private static final String WORKSTATION = Machines.WORKSTATION;

  @Test
  void metricTellsWhichMachineIsAbsent() {
    Machines machines = new Machines(rig);
    rig.soundd(
        machines.workstation,
        "--listen",
        WORKSTATION,
        "--output",
        "null",
        "--metrics",
        "127.0.0.1");
    machines.pair(machines.thinClient, "pc1");
    machines.pair(machines.thinClientAs("other"), "pc2");
    rig.xbelld(machines.thinClient, "-nodisplay", "-server", WORKSTATION);
    assertThat(rig.start(machines.workstation, "curl", "-s", "127.0.0.1:16008/metrics").succeed())
        .contains("belfry_agent_up{agent=\"pc1\"} 1", "belfry_agent_up{agent=\"pc2\"} 0");
  }

  @Test
  void doctorWarnsOfRulesBesideALoneSoundd() {
    SoundServer.PULSEAUDIO.start(rig);
    rig.write(".config/belfry/rules.cf", "Bell() silence");
    rig.soundd();
    assertThat(cure()).contains("soundd never reads");
  }

  @Test
  void keptHistoryIsPrivate() throws IOException {
    rig.soundd("--output", "null", "--keep-history", "7d");
    rig.run("bellctl", "ring", "line", "--title", "private");
    Path file = awaitHistoryFile();
    assertThat(file).content().doesNotContain("private");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void keptHistoryOutlastsACrashThatToreALine() throws IOException {
    Child daemon = rig.soundd("--output", "null", "--keep-history", "7d");
    rig.run("bellctl", "ring", "Tab\tand\nline");
    Path file = awaitHistoryFile();
    daemon.kill();
    Files.writeString(file, "179\tunpaired:to", StandardOpenOption.APPEND);
    rig.soundd("--output", "null", "--keep-history", "7d");
    rig.own(RawAgent.plain("unix:" + rig.home + "/run/belfry/soundd.ring", "tower"))
        .ringAndWait(BellEvent.newBuilder().setClientClass("Later"));
    for (String command : List.of("bellctl history --json", "bellctl history --json --since 1h")) {
      assertThat(json(rig.run(command.split(" "))))
          .map(entry -> entry.get("class").getAsString())
          .containsExactly("Tab\tand\nline", "Later");
    }
    assertThat(rig.run("bellctl", "history", "--agent", "tower")).hasLineCount(1).contains("Later");
  }

  @Test
  void fullDiskCostsOnlyTheNewEntries() {
    Child daemon =
        rig.start(
                "unshare",
                "-Urm",
                "sh",
                "-ec",
                "mkdir state; mount -t tmpfs -o size=16k state state; XDG_STATE_HOME=$PWD/state exec soundd --verbose --output null --keep-history 1d")
            .await("listening on");
    RawAgent agent =
        rig.own(RawAgent.plain("unix:" + rig.home + "/run/belfry/soundd.ring", "tower"));
    agent.ringAndWait(BellEvent.newBuilder().setClientClass("First"));
    assertThat(rig.run("bellctl", "history", "--since", "1h")).contains("First");
    for (int i = 0; i < 30; i++) {
      agent.ringAndWait(BellEvent.newBuilder().setName("x".repeat(1000)).setGain(0));
    }
    daemon.await("cannot keep the history");
    assertThat(rig.run("bellctl", "ring")).contains("played");
    assertThat(rig.run("bellctl", "history", "--since", "1h")).contains("First");
  }

  @Test
  void longHistoryIsReadWithLittleMemory() throws IOException {
    Path file = rig.write(".local/state/belfry/history/00000000000001-1.log", "belfry history 1\n");
    try (Writer out = Files.newBufferedWriter(file, StandardOpenOption.APPEND)) {
      for (int i = 0; i < 200_000; i++) {
        out.write(
            System.currentTimeMillis()
                + "\tpc"
                + i % 2
                + "\tpc\t\t:0\tXTerm\txterm\t1\t\t1\t50\tmake\tdone\t1\tding.wav\t\t\t\t\t.\n");
      }
    }
    rig.environment.put("BELFRY_JAVA_OPTIONS", "-Xmx16m");
    rig.soundd("--output", "null", "--keep-history", "1d");
    assertThat(
            rig.run("sh", "-c", "bellctl history --since 1h --agent pc1 | grep -c 'make in XTerm'"))
        .isEqualTo("100000\n");
  }

  @Test
  void embeddedDaemonRevokesAStoredPairing() {
    rig.write(".local/state/belfry/agents", "belfry agents 1\nabcd kiosk\n");
    quietAgent();
    assertThat(rig.run("bellctl", "agents")).startsWith("kiosk");
    rig.run("bellctl", "revoke", "kiosk");
    assertThat(rig.run("bellctl", "agents")).isEmpty();
  }

  /** Waits until a bell with "line" in its name has reached the disk. */
  private Path awaitHistoryFile() {
    Path directory = rig.home.resolve(".local/state/belfry/history");
    Await.until(
        "the file", () -> rig.start("grep", "-rq", "line", directory.toString()).status() == 0);
    return directory.resolve(directory.toFile().list()[0]);
  }
}
