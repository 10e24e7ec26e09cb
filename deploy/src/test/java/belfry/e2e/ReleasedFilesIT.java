package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.RawAgent;
import belfry.rig.Release;
import belfry.rig.Rig;
import belfry.v1.BellEvent;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the second release stores opens whole in this tree, and our history in that release. */
@Tag("history")
class ReleasedFilesIT extends EndToEnd {
  private static final String WORKSTATION = Machines.WORKSTATION;
  private static final List<String> NEW = List.of();

  private final List<String> old = Release.SECOND.programs(rig);

  @Test
  void daemonsHistoryOpensWhole() {
    keepHistory();
    Child daemon = rig.soundd(old);
    ringDaemon(
        BellEvent.newBuilder()
            .setClientClass("Tab\tand\nline\\")
            .setInstance("é")
            .setName("Name")
            .setPid(12)
            .setVolume(40)
            .setDisplay(":7")
            .setClientHost("far")
            .setCommand("make")
            .setKind("failed")
            .setTitle("title")
            .setDir("/src/app")
            .setPlace("tmux a:1"));
    ringDaemon(BellEvent.newBuilder());
    List<JsonObject> written = report(old, "history", "--since", "1h");
    daemon.close();

    rig.soundd();
    assertThat(written).hasSize(2);
    assertHoldsAll(report(NEW, "history", "--since", "1h"), written);
  }

  @Test
  void seatsHistoryAndVolumeOpenWhole() {
    keepHistory();
    Child agent = rig.xbelld(old, "-nodisplay", "-output", "null");
    report(old, "ring", "App", "--command", "make", "--kind", "done", "--title", "title");
    report(old, "volume", "35");
    List<JsonObject> written = report(old, "history", "--since", "1h");
    agent.close();

    rig.xbelld("-nodisplay", "-output", "null");
    assertThat(written).hasSize(1);
    assertHoldsAll(report(NEW, "history", "--since", "1h"), written);
    assertThat(fields(report(NEW, "status").get(0), "volume")).containsExactly("35");
  }

  @Test
  void releaseReadsEveryBellOfAHistoryWithEndings() {
    keepHistory();
    Child daemon = rig.soundd();
    ringDaemon(BellEvent.newBuilder().setCommand("make").setSeconds(192).setExitStatus(2));
    ringDaemon(BellEvent.newBuilder().setCommand("vim"));
    List<JsonObject> written = report(NEW, "history", "--since", "1h");
    daemon.close();

    rig.soundd(old);
    List<JsonObject> read = report(old, "history", "--since", "1h");
    assertThat(read).hasSize(2);
    assertHoldsAll(written, read);
  }

  @Test
  void roomsKeysSettingsSightingsAndVolumeOpenWhole() {
    Machines machines = new Machines(rig);
    Child daemon = pairedRoom(machines);
    rig.start(oldOn(machines.thinClient), "bellctl", "--server", WORKSTATION, "ring").succeed();
    report(old, "volume", "--agent", "kiosk", "40");
    report(old, "mute", "--agent", "kiosk");
    report(old, "volume", "35");
    List<JsonObject> written = report(old, "agents");
    written.get(0).remove("bells_last_hour");
    daemon.close();

    rig.soundd(machines.workstation);
    assertThat(fields(written.get(0), "address", "volume", "muted"))
        .containsExactly("10.77.0.2", "40", "true");
    assertHoldsAll(report(NEW, "agents"), written);
    assertThat(fields(report(NEW, "status").get(0), "volume")).containsExactly("35");
  }

  @Test
  void agentFindsItsDaemonAtTheLastAddressThatWasStored() {
    Machines machines = new Machines(rig);
    Child daemon = pairedRoom(machines);
    Path state = rig.home.resolve("thin/.local/state/belfry");
    rig.write("thin/.config/belfry/xbelld.conf", "server = auto\n");
    Child agent = rig.xbelld(oldOn(machines.thinClient), "-nodisplay");
    Await.until("the address to be stored", () -> Files.exists(state.resolve("addresses")));
    agent.close();
    // The address of the pairing now leads nowhere, as after a move.
    Path pins = state.resolve("daemons");
    rig.write(
        pins.toString(),
        Rig.unchecked(() -> Files.readString(pins)).replace(WORKSTATION, "127.0.0.1"));

    rig.xbelld(machines.thinClient, "-nodisplay");
    Await.until(
        "a bell to get through",
        () -> rig.start(machines.thinClient, "bellctl", "ring", "Moved").status() == 0);
    daemon.await("Moved");
  }

  /** Starts the release's daemon, and pairs its agent as "kiosk". */
  private Child pairedRoom(Machines machines) {
    rig.write(".config/belfry/soundd.conf", "output = null\nlisten = " + WORKSTATION + "\n");
    Child daemon = rig.soundd(oldOn(machines.workstation));
    rig.start(oldOn(machines.workstation), "bellctl", "pair", "--token", "token").succeed();
    rig.start(
            oldOn(machines.thinClient),
            "bellctl",
            "pair",
            WORKSTATION,
            "--token",
            "token",
            "--name",
            "kiosk")
        .succeed();
    return daemon;
  }

  private void keepHistory() {
    rig.write(
        ".config/belfry/soundd.conf", "output = null\nkeep-history = 1d\nhistory-titles = on\n");
  }

  private void ringDaemon(BellEvent.Builder bell) {
    try (RawAgent agent = RawAgent.plain("unix:" + rig.home + "/run/belfry/soundd.ring", "tower")) {
      agent.ringAndWait(bell);
    }
  }

  private List<String> oldOn(List<String> machine) {
    return Release.using(rig, Release.SECOND.tree(), machine);
  }

  private List<JsonObject> report(List<String> programs, String... command) {
    return json(
        rig.start(
                Stream.concat(programs.stream(), Stream.of("bellctl", "--json")).toList(), command)
            .succeed());
  }

  /** Row for row. This tree may have more keys. */
  private static void assertHoldsAll(List<JsonObject> ours, List<JsonObject> released) {
    assertThat(ours).hasSameSizeAs(released);
    for (int i = 0; i < ours.size(); i++) {
      assertThat(ours.get(i).asMap()).containsAllEntriesOf(released.get(i).asMap());
    }
  }
}
