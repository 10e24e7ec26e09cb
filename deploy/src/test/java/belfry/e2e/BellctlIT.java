package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * bellctl as a process, beside real agents, displays and sound servers. The doctor's remedies are
 * run as printed. Its words and its JSON are tested in the agent module, against a fake daemon.
 */
class BellctlIT extends EndToEnd {
  private static final String TITLE = "é \"quoted\" \u001b[2J \u009b";

  @Test
  void watchShowsABellAsItRings() {
    rig.tone("App.wav", 500, 20);
    quietAgent();
    Child watch = rig.start("bellctl", "watch");
    Await.until(
        "the watch to begin",
        () -> rig.run("bellctl", "ring", "Probe").contains("played") && watch.count("Probe") > 0);

    rig.client("App").set("WM_NAME", TITLE).bell(0);

    watch.await("played App.wav \"é \"quoted\" \\x1b[2J \\x9b\"");
  }

  @Test
  void playedBellIsReportedInJson() {
    rig.tone("App.wav", 500, 20);
    Child agent = quietAgent();

    rig.client("App").set("WM_NAME", TITLE).bell(0);
    agent.await("played App.wav");

    assertThat(json(rig.run("bellctl", "history", "--json")))
        .map(entry -> fields(entry, "class", "title", "fate", "sound", "origin"))
        .containsExactly(List.of("App", TITLE, "played", "App.wav", "core"));
    assertThat(fields(json(rig.run("bellctl", "--json", "status")).get(0), "played"))
        .containsExactly("1");
  }

  @Test
  void muteDropsBellsUntilUnmute() {
    Child agent = quietAgent();
    XlibClient client = rig.client();

    assertThat(rig.run("bellctl", "mute", "1h")).containsPattern("muted for (1h|59m)");
    client.bell(0);
    agent.await("dropped: muted");

    assertThat(rig.run("bellctl", "unmute")).contains("not muted");
    client.bell(0);
    agent.await("played");
  }

  @Test
  void quietHoursOfAReloadSpareAccessX() {
    Child agent = quietAgent();
    rig.write(".config/belfry/soundd.conf", "quiet-hours = 0:00-24:00");
    rig.run("bellctl", "reload");

    XlibClient client = rig.client();
    client.bell(0);
    agent.await("dropped: quiet hours");
    client.setControls(XlibClient.STICKY_KEYS, true);
    rig.run("xdotool", "key", "Shift_L");
    agent.await("played tones of StickyLatch");
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void doctorsRemediesCureWhatItFinds(SoundServer server) {
    rig.xvfb();
    server.start(rig);
    Child agent = rig.xbelld();
    rig.run("bellctl", "doctor");
    rig.run("xset", "b", "off");
    rig.run("pactl", "set-sink-mute", SoundServer.SINK, "1");
    rig.run("pactl", "set-sink-volume", SoundServer.SINK, "0");
    rig.run(
        "pactl",
        "set-sink-input-mute",
        rig.run("pactl", "list", "short", "sink-inputs").split("\t")[0],
        "1");
    rig.run("pactl", "load-module", "module-x11-bell", "display=" + rig.display());
    rig.run("bellctl", "mute");
    rig.write(".xbells/it's broken.wav", "not audio");
    agent.await("broken.wav");
    rig.start(
            "stdbuf",
            "-o0",
            "/usr/bin/xkbevd",
            "-cfg",
            rig.write("cf", "Bell() echo \"alive\\n\"").toString())
        .await("alive");

    assertThat(cure())
        .contains(
            "xset b off",
            "speaker is muted",
            "zero volume",
            "stream is muted",
            "module-x11-bell",
            "daemon is muted",
            "broken.wav",
            "xkbevd (pid");
  }

  @ParameterizedTest
  @CsvSource({"xbelld,rules.cf", "xbelld,xbelld.conf", "xbelld,soundd.conf", "soundd,soundd.conf"})
  void doctorNamesSettingsThatWereRefused(String program, String file) {
    if (program.equals("xbelld")) {
      rig.xbelld("-nodisplay", "-output", "wav:out.wav");
    } else {
      rig.soundd("--output", "wav:out.wav");
    }
    rig.write(".config/belfry/" + file, "nonsense\n");
    rig.start("bellctl", "reload").status();
    assertThat(doctor()).contains("refused its new settings", file + ":");
    rig.write(".config/belfry/" + file, "");
    cure();
  }

  @Test
  void doctorNamesWhatABareMachineLacks() {
    assertThat(doctor()).contains("there is no display", "no daemon is running");
  }

  @Test
  void doctorNamesWhatADisplayLacks() {
    rig.xvfb("-extension", "RECORD");
    assertThat(doctor()).contains("no RECORD", "+extension RECORD", "no agent");
  }

  @Test
  void doctorPassesOnWhyAnAgentHasNoOutput() {
    rig.xbelld("-nodisplay").await("no sound output");
    assertThat(doctor()).contains("no sound server", "pulseaudio --start");
  }

  @Test
  void doctorAsksAnUnpairedMachineToPair() {
    List<String> thinClient = new Machines(rig).thinClient;
    assertThat(rig.start(thinClient, "bellctl", "doctor", "--server", Machines.WORKSTATION).fail(1))
        .contains("not paired", "run: bellctl pair");
  }

  @Test
  void doctorDoesNotDoubtTheLinkOfAnAgentThatItKnowsOnlyThroughTheDisplay() {
    rig.xvfb();
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    rig.xbelld("-server", address);

    String elsewhere = "XDG_RUNTIME_DIR=$(mktemp -d -p \"$HOME\") bellctl doctor";
    assertThat(rig.run("sh", "-c", elsewhere))
        .contains("the daemon at " + address + " takes bells")
        .doesNotContain("not yet reached");
  }

  private String doctor() {
    return rig.start("bellctl", "doctor").fail(1);
  }
}
