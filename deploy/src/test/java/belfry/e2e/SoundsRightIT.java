package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import belfry.common.posix.Posix;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.v1.BellEvent;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Themes, signatures, shaping, and how the stream sits on the desktop. */
@Tag("slow")
class SoundsRightIT extends EndToEnd {
  private static final String CONFIG = ".config/belfry/soundd.conf";

  @Test
  void eachProgramHasItsOwnSignatureAndEachHostItsPlace() {
    Monitor speaker = desktop();
    rig.xbelld("-signatures", "-volume", "100");
    rig.client("Mail").bell(0);
    Heard mail = speaker.next();
    rig.client("Editor").bell(0);
    Heard editor = speaker.next();
    rig.client("Mail").set("WM_CLIENT_MACHINE", "tower").bell(0);
    Heard remote = speaker.next();

    assertThat(Math.abs(mail.hertz() - editor.hertz())).isGreaterThan(20);
    assertThat(remote.hertz()).isCloseTo(mail.hertz(), withinPercentage(2));
    assertThat(mail.level()).isEqualTo(mail.rightLevel());
    assertThat(Math.abs(Math.log(remote.level() / remote.rightLevel())))
        .isGreaterThan(Math.log(1.5));
  }

  @Test
  void themeAnswersToStandardBellNames() {
    Monitor speaker = desktop();
    rig.write("share/sounds/mine/index.theme", "[Sound Theme]\nDirectories=stereo\n");
    rig.tone("../share/sounds/mine/stereo/bell-terminal.wav", 1100, 100);
    rig.write("share/sounds/mine/stereo/dialog-warning.disabled", "");
    rig.write(CONFIG, "theme = mine");
    Child agent = rig.xbelld();
    rig.client().namedBell("Warning", 0);
    agent.await("Warning at 50%: silent");
    ringXterm();
    speaker.next().assertTone(1100, DEFAULT_LEVEL, 100);
  }

  @Test
  void droppedFileIsPickedUpEvenWhereTheDirectoryIsNew() throws IOException {
    Files.delete(rig.sounds);
    rig.soundd("--output", "null");
    for (String file : List.of("default.wav", "App.wav", Posix.hostName() + "/App.au")) {
      rig.tone(file, 500, 20);
      Await.until(
          file,
          () -> rig.run("bellctl", "ring", "App").contains(Path.of(file).getFileName().toString()));
    }
  }

  @Test
  void faintClipIsEvenedOut() {
    Monitor speaker = desktop();
    rig.run(
        "sox",
        "-n",
        ".xbells/default.wav",
        "synth",
        "0.2",
        "sine",
        "900",
        "vol",
        "0.03",
        "pad",
        "0.5");
    rig.soundd("--normalize");
    rig.run("bellctl", "ring", "--volume", "100");
    speaker.next().assertTone(900, 0.25 * Math.sqrt(2), 200);
    assertThat(ControlClient.ofSoundd(rig).status().getCacheBytes())
        .as("with its leading silence trimmed")
        .isCloseTo(2 * 48 * 201, within(100L));
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void streamHasOurNameFollowsTheDefaultSinkAndLetsItSleep(SoundServer server) {
    server.start(rig);
    rig.tone("default.wav", 900, 100);
    rig.soundd("--lead-in", "300");
    assertThat(rig.run("pactl", "list", "sink-inputs")).contains("application.name = \"Belfry\"");
    awaitSuspendedSink();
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

  @Test
  void leadInComesOnlyBeforeABellThatWakesTheOutput() throws IOException {
    rig.tone("default.wav", 900, 100);
    String address = loopback();
    rig.soundd("--lead-in", "1000", "--output", "wav:heard.wav", "--listen", address);
    RawAgent agent = rig.own(RawAgent.plain(address, "a"));
    File heard = rig.home.resolve("heard.wav").toFile();
    int bytesPerMilli = 4 * 48;
    agent.ringAndWait(BellEvent.newBuilder());
    Await.until(
        "the lead-in, the bell and the pause after it",
        () -> heard.length() > 1300 * bytesPerMilli);
    agent.ringAndWait(BellEvent.newBuilder());
    Await.until("the second bell", () -> heard.length() > 1600 * bytesPerMilli);

    ShortBuffer samples =
        ByteBuffer.wrap(Files.readAllBytes(heard.toPath()))
            .position(44)
            .order(ByteOrder.LITTLE_ENDIAN)
            .asShortBuffer();
    int[] loud =
        IntStream.range(0, samples.limit())
            .filter(i -> Math.abs(samples.get(i)) > 1000)
            .map(i -> i / 96)
            .distinct()
            .toArray();
    assertThat(loud[0]).isEqualTo(1000);
    assertThat(loud).hasSizeBetween(200, 204);
  }

  private void awaitSuspendedSink() {
    Await.until(
        "the sink to suspend",
        () -> rig.run("pactl", "list", "short", "sinks").contains("SUSPENDED"));
  }

  @Test
  void replacedDirectoryRewrittenTargetAndDecomposedNameAreFollowed() {
    Monitor speaker = desktop();
    rig.tone("Cafe\u0301.wav", 500, 100);
    rig.soundd();
    awaitPitch(speaker, 500);
    rig.run("mv", ".xbells", "old");
    rig.tone("Caf\u00e9.wav", 700, 100);
    awaitPitch(speaker, 700);
    rig.run(
        "ln", "-sf", rig.tone("../far/target.wav", 900, 100).toString(), ".xbells/Caf\u00e9.wav");
    awaitPitch(speaker, 900);
    rig.tone("../far/target.wav", 1100, 100);
    awaitPitch(speaker, 1100);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void desktopsThemeIsUsed(boolean byXsettings) {
    rig.xvfb();
    rig.write("share/sounds/mine/index.theme", "[Sound Theme]\nDirectories=stereo\n");
    rig.tone("../share/sounds/mine/stereo/bell.wav", 1100, 100);
    if (byXsettings) {
      rig.write(".xsettingsd", "Gtk/Color (1, 2, 3, 4)\nNet/A 1\nNet/SoundThemeName \"mine\"\n");
      rig.start("xsettingsd").await("Took ownership");
    } else {
      rig.write(
          ".config/gtk-3.0/settings.ini", "[Settings]\r\ngtk-sound-theme-name = \"mine\"\r\n");
    }
    quietAgent();
    assertThat(rig.run("bellctl", "ring")).contains("bell.wav");
  }

  @Test
  void withoutFfmpegTheMessageNamesTheFormatAndTheCure() {
    rig.run("ffmpeg", "-i", rig.tone("../in.wav", 500, 100).toString(), ".xbells/default.m4a");
    rig.run("sh", "-c", "mkdir bin && ln -s /usr/bin/* bin && rm bin/ffmpeg");
    rig.soundd(List.of("PATH=" + Rig.DIST + "/bin:" + rig.home + "/bin"), "--output", "null")
        .await("MP4 (.m4a) file; install ffmpeg");
  }

  private void awaitPitch(Monitor speaker, int hertz) {
    Await.until(
        hertz + " Hz",
        () ->
            rig.run("bellctl", "ring", "Caf\u00e9").contains("played")
                && Math.abs(speaker.next().hertz() - hertz) < 10);
  }
}
