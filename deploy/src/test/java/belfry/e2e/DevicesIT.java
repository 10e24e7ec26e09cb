package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Monitor;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The bell goes where the desktop says, as devices and servers come and go; and the doctor's cures
 * work.
 */
@Tag("slow")
class DevicesIT extends EndToEnd {
  @BeforeEach
  void desk() {
    rig.xvfb();
    rig.tone("default.wav", 800, 100);
  }

  @Alone
  @Test
  void fallbackIsLeftWhenTheSoundServerIsBack() {
    rig.write(".asoundrc", "pcm.!default { type null }\n");
    Child server = SoundServer.PULSEAUDIO.start(rig);
    rig.xbelld();
    server.close();
    awaitOutput("alsa:default");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("straight to ALSA");
    SoundServer.PULSEAUDIO.start(rig);
    Monitor speaker = Monitor.of(rig);
    awaitOutput("pulse");
    rig.client().bell(0);
    speaker.next().assertTone(800, DEFAULT_LEVEL, 100);
  }

  @Alone
  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void namedSinkIsUsedWheneverItIsThere(SoundServer server) {
    server.start(rig);
    Child agent = rig.xbelld("-output", "pulse:headset").await("no such sink");
    XlibClient client = rig.client();
    for (int round = 0; round < 2; round++) {
      String module =
          rig.run("pactl", "load-module", "module-null-sink", "rate=48000", "sink_name=headset")
              .strip();

      awaitOutput("pulse:headset");
      rig.run("pactl", "set-default-sink", "headset");
      rig.run("pactl", "set-default-sink", SoundServer.SINK);
      try (Monitor headset = Monitor.of(rig, "headset")) {
        client.bell(0);
        headset.next().assertTone(800, DEFAULT_LEVEL, 100);
      }
      rig.run("pactl", "unload-module", module);
      awaitOutput("");
    }
    Await.until("the next attempt", () -> rig.run("bellctl", "status").contains("no such sink"));
    assertThat(cure()).contains("no such sink");
    agent.succeed();
    rig.run("bellctl", "stop");
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void dummyOutputCountsAsNoOutput(SoundServer server) {
    server.start(rig);
    rig.start("pactl", "load-module", "module-always-sink").status();
    Child agent = rig.xbelld();
    XlibClient client = rig.client();
    rig.run("pactl", "unload-module", "module-null-sink");
    agent.await("Dummy Output");
    awaitLink(client, false);
    assertThat(cure()).contains("Dummy Output");
    rig.run("bellctl", "stop");
  }

  @Alone
  @Test
  void curedSystemSoundsKeepTheirVolume() {
    SoundServer.PULSEAUDIO.start(rig);
    rig.run("pactl", "load-module", "module-stream-restore");
    Monitor speaker = Monitor.of(rig);
    Child event = rig.start("sh", "-c", "exec pacat --property=media.role=event </dev/zero");
    Await.until("the event stream", () -> !firstStream().isEmpty());
    rig.run("pactl", "set-sink-input-volume", firstStream(), "0.5");
    rig.run("pactl", "set-sink-input-mute", firstStream(), "1");
    event.close();
    rig.xbelld();
    assertThat(runRemedies()).contains("System Sounds are muted");
    assertThat(cure()).contains("System Sounds stream is muted");
    rig.client().bell(0);
    speaker.next().assertTone(800, DEFAULT_LEVEL / 2, 100);
  }

  @Test
  void windowManagersOwnBellIsCured() {
    SoundServer.PULSEAUDIO.start(rig);
    rig.environment.putAll(Map.of("GSETTINGS_BACKEND", "keyfile", "XDG_DATA_DIRS", "/usr/share"));
    rig.start("metacity", "--sm-disable", "--compositor=none");
    Await.until(
        "Metacity",
        () -> rig.run("xprop", "-root", "_NET_SUPPORTING_WM_CHECK").contains("window id"));
    rig.xbelld();
    assertThat(cure()).contains("metacity's own bell");
  }

  @Test
  void rulesThatNameMissingSoundsAreCured() {
    SoundServer.PULSEAUDIO.start(rig);
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.write(
        ".config/belfry/rules.cf",
        "Bell(A) \"default\"\nBell(B) \"nowhere\"\nBell(C) \"~/gone.wav\"\nBell(D) \"$n\"\n");
    rig.xbelld();
    assertThat(cure())
        .contains("rules.cf:2", "rules.cf:3")
        .doesNotContain("rules.cf:1", "rules.cf:4");
  }

  @Test
  void pipeWiresOwnBellIsCuredForGood() {
    SoundServer.PULSEAUDIO.start(rig);
    rig.xbelld();
    try (Child pipeWire = rig.start("pipewire")) {
      Await.until(() -> "its module: " + pipeWire, () -> modules().contains("x11-bell"));
      assertThat(cure()).contains("PipeWire's x11-bell");
    }
    rig.start("pipewire");
    Await.until("PipeWire", () -> modules().contains("module-session-manager"));
    assertThat(modules()).doesNotContain("x11-bell");
  }

  private String modules() {
    return rig.start("pw-cli", "ls", "Module").fullOutput();
  }

  private String firstStream() {
    return rig.run("pactl", "list", "short", "sink-inputs").split("\t")[0];
  }

  private void awaitOutput(String name) {
    ControlClient control = ControlClient.ofDisplay(rig, rig.display());
    Await.until("the output \"" + name + "\"", () -> control.status().getOutput().equals(name));
  }
}
