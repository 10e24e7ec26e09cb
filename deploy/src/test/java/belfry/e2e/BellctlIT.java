package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** bellctl's reports, the mute, and the doctor, whose remedies are run as printed. */
class BellctlIT extends EndToEnd {
  @Test
  void historyWatchAndStatusReportInJson() {
    rig.tone("App.wav", 500, 20);
    Child agent = quietAgent();
    Child watch = rig.start("bellctl", "watch");
    Await.until(
        "the watch to begin",
        () -> rig.run("bellctl", "ring", "Probe").contains("played") && watch.count("Probe") > 0);
    String title = "é \"quoted\" \u001b[2J \u009b";
    rig.client("App").set("WM_NAME", title).bell(0);
    agent.await("played App.wav");

    watch.await("played App.wav \"é \"quoted\" \\x1b[2J \\x9b\"");
    String history = rig.run("bellctl", "history", "--json");
    assertThat(history).doesNotContain("\u001b", "\u009b");
    List<JsonObject> entries = json(history);
    JsonObject last = entries.get(entries.size() - 1);
    assertThat(
            Stream.of("class", "title", "fate", "sound", "origin")
                .map(name -> last.get(name).getAsString()))
        .containsExactly("App", title, "played", "App.wav", "core");
    assertThat(json(rig.run("bellctl", "--json", "status")).get(0).get("played").getAsInt())
        .isEqualTo(entries.size());
  }

  @Test
  void muteEndsByCommandOrByItselfAndQuietHoursSpareAccessX() {
    Child agent = quietAgent();
    rig.run("bellctl", "mute");
    assertThat(rig.run("bellctl", "ring")).contains("muted");
    assertThat(rig.run("bellctl", "unmute")).contains("not muted");
    assertThat(rig.run("bellctl", "mute", "1s")).contains("muted for 1s");
    Await.until("the mute to end", () -> rig.run("bellctl", "ring").contains("played"));
    assertThat(rig.start("bellctl", "mute", "10").fail(2)).contains("with its unit");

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
    rig.xbelld();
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

  @Test
  void doctorNamesWhatIsMissing() {
    assertThat(doctor()).contains("there is no display", "no daemon is running");
    rig.xvfb("-extension", "RECORD");
    assertThat(doctor()).contains("no RECORD", "+extension RECORD", "no agent");
    try (Child agent = rig.xbelld()) {
      agent.await("no sound output");
      assertThat(doctor()).contains("no sound server", "pulseaudio --start");
    }
    String address = loopback();
    rig.xbelld("-server", address);
    assertThat(doctor())
        .contains("cannot reach soundd at " + address, "run: soundd --listen " + address);
    assertThat(
            rig.start(
                    new Machines(rig).thinClient,
                    "bellctl",
                    "doctor",
                    "--server",
                    Machines.WORKSTATION)
                .fail(1))
        .contains("not paired", "run: bellctl pair");
  }

  private String doctor() {
    return rig.start("bellctl", "doctor").fail(1);
  }
}
