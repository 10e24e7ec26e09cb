package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import belfry.rig.Await;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sounds that need a display, a sound server or a real command. SoundEngineTest has the rest. */
@Tag("slow")
class SoundsRightIT extends EndToEnd {

  @Test
  @Alone
  void eachProgramHasItsOwnSignature() {
    Monitor speaker = desktop();
    rig.xbelld("-signatures", "-volume", "100");

    rig.client("Mail").bell(0);
    Heard mail = speaker.next();
    rig.client("Editor").bell(0);

    assertThat(Math.abs(mail.hertz() - speaker.next().hertz())).isGreaterThan(20);
  }

  @Test
  @Alone
  void otherHostsSignatureComesFromOneSide() {
    Monitor speaker = desktop();
    rig.xbelld("-signatures", "-volume", "100");

    rig.client("Mail").bell(0);
    Heard mail = speaker.next();
    rig.client("Mail").set("WM_CLIENT_MACHINE", "tower").bell(0);
    Heard remote = speaker.next();

    assertThat(remote.hertz()).isCloseTo(mail.hertz(), withinPercentage(2));
    assertThat(mail.level()).isEqualTo(mail.rightLevel());
    assertThat(Math.abs(Math.log(remote.level() / remote.rightLevel())))
        .isGreaterThan(Math.log(1.5));
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void streamHasOurName(SoundServer server) {
    server.start(rig);
    rig.soundd();

    assertThat(rig.run("pactl", "list", "sink-inputs")).contains("application.name = \"Belfry\"");
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void streamLetsItsSinkSleep(SoundServer server) {
    server.start(rig);
    rig.soundd("--lead-in", "300");
    awaitSuspendedSink();

    assertThat(rig.run("bellctl", "ring")).startsWith("played");

    awaitSuspendedSink();
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  @Alone
  void streamFollowsTheDefaultSink(SoundServer server) {
    server.start(rig);
    rig.tone("default.wav", 900, 100);
    rig.soundd("--lead-in", "300");
    rig.run("bellctl", "ring");
    awaitSuspendedSink();

    rig.run("pactl", "load-module", "module-null-sink", "rate=48000", "sink_name=headset");
    Monitor headset = Monitor.of(rig, "headset");
    String index =
        rig.run("pactl", "list", "short", "sinks")
            .lines()
            .filter(line -> line.contains("headset"))
            .findAny()
            .orElseThrow()
            .split("\t")[0];
    rig.run("pactl", "set-default-sink", "headset");
    Await.until(
        "the stream to move",
        () ->
            rig.run("pactl", "list", "short", "sink-inputs")
                .matches("(?s)\\d+\\t" + index + "\\t.*"));
    rig.run("bellctl", "ring");
    headset.next().assertTone(900, 0.25, 100);
  }

  private void awaitSuspendedSink() {
    Await.until(
        "the sink to suspend",
        () -> rig.run("pactl", "list", "short", "sinks").contains("SUSPENDED"));
  }

  @Test
  void themeFromXsettingsIsUsed() {
    rig.xvfb();
    rig.write("share/sounds/mine/index.theme", "[Sound Theme]\nDirectories=stereo\n");
    rig.tone("../share/sounds/mine/stereo/bell.wav", 1100, 100);

    rig.write(".xsettingsd", "Gtk/Color (1, 2, 3, 4)\nNet/A 1\nNet/SoundThemeName \"mine\"\n");
    rig.start("xsettingsd").await("Took ownership");
    quietAgent();
    assertThat(rig.run("bellctl", "ring")).contains("bell.wav");
  }

  @Test
  void formatThatNeedsFfmpegIsNamedWithItsCure() {
    rig.run("ffmpeg", "-i", rig.tone("../in.wav", 500, 100).toString(), ".xbells/default.m4a");
    rig.run("sh", "-c", "mkdir bin && ln -s /usr/bin/* bin && rm bin/ffmpeg");
    rig.soundd(List.of("PATH=" + Rig.DIST + "/bin:" + rig.home + "/bin"), "--output", "null")
        .await("MP4 (.m4a) file; install ffmpeg");
  }
}
