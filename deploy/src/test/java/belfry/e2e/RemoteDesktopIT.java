package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The rig is the machine of the viewer, with the speaker. A second one serves the desktop. */
@Tag("slow")
class RemoteDesktopIT extends EndToEnd {
  /** The viewer rings at 100%. */
  private static final double VIEWERS_LEVEL = 2 * DEFAULT_LEVEL;

  private final Rig server = new Rig();
  private Monitor speaker;
  private Child viewersAgent;

  @AfterEach
  void closeServer() {
    server.close();
  }

  @Alone
  @Test
  void viewerRingsOnceForABellOfEitherSource() {
    viewVnc();
    Child agent = server.xbelld("-standby");
    server.client("App").bell(0);
    speaker.next().assertTone(500, VIEWERS_LEVEL, 100);
    server.run("belfry-ring", "--", "true");
    speaker.next().assertTone(500, VIEWERS_LEVEL, 100);
    assertThat(viewersAgent.await(" rang ", 2).count(" rang ")).isEqualTo(2);
    assertThat(agent.count("played the viewer's bell")).isEqualTo(2);
  }

  @Alone
  @Test
  void viewerThatRingsThreeTimesAtOnceIsNoLouder() {
    viewVnc();
    server.client().bell(0);
    speaker.next().assertTone(500, VIEWERS_LEVEL, 100);
    viewersAgent.await("sounded with the one before", 2);
  }

  @Test
  void namedOutputIsLeftAsItIs() {
    viewVnc();
    server.write(".config/belfry/soundd.conf", "output = null\n");
    Child agent = server.xbelld();
    server.client().bell(0);
    assertThat(agent.await("played").output()).doesNotContain("viewer's bell");
  }

  @Alone
  @Test
  void viewerRingsAlthoughAProgramRecordsTheServersSound() {
    viewVnc();
    SoundServer.PULSEAUDIO.start(server);
    Monitor.of(server);
    server.xbelld();
    server.client("App").bell(0);
    speaker.next().assertPitch(500);
  }

  @Alone
  @Test
  void serversSoundIsPlayedOnceItsOutputIsNamed() {
    viewVnc();
    SoundServer.PULSEAUDIO.start(server);
    server.tone("App.wav", 900, 100);
    server.write(".config/belfry/xbelld.conf", "output = pulse\n");
    Monitor carried = Monitor.of(server);
    server.xbelld();
    server.client("App").bell(0);
    carried.next().assertTone(900, DEFAULT_LEVEL, 100);
  }

  @Alone
  @Test
  void viewerDoesNotRingInTheServersQuietHours() {
    viewVnc();
    server.write(".config/belfry/soundd.conf", "quiet-hours = 0:00-0:00\n");
    Child agent = server.xbelld();
    XlibClient app = server.client("App");
    app.bell(0);
    server.run("belfry-ring", "--kind", "failed");
    agent.await("dropped: quiet hours", 2);
    server.write(".config/belfry/soundd.conf", "");
    server.run("bellctl", "reload");
    app.bell(0);
    speaker.next().assertPitch(500);
    assertThat(viewersAgent.await(" rang ").count(" rang ")).isOne();
  }

  @Alone
  @Test
  void doctorsRecipeGivesTheProgramsOwnSoundInEveryLogin() {
    viewVnc();
    rig.tone("App.wav", 900, 100);
    server.xbelld("-standby");
    XlibClient app = server.client("App");
    String recipe =
        server.run("bellctl", "doctor").replaceFirst("(?s).*beside an xbelld: ssh([^\n]*).*", "$1");
    for (int login = 0; login < 2; login++) {
      try (Child ssh = rig.start("sh", "-c", "exec " + String.join(" ", rig.ssh()) + recipe)) {
        awaitOutput("the viewer's machine");
        app.bell(0);
        speaker.next().assertPitch(900);
        assertThat(ssh.output()).doesNotContain("failed");
      }
      awaitOutput("the viewer's bell");
      app.bell(0);
      speaker.next().assertPitch(500);
    }
  }

  @Alone
  @Test
  void underXpraEachBellRingsAtOneEnd() {
    sitDown();
    server.xvfb();
    SoundServer.PULSEAUDIO.start(server);
    server.tone("default.wav", 900, 100);
    String socket = server.home.resolve("xpra.socket").toString();
    List<String> plain =
        List.of(
            "--speaker=off",
            "--microphone=off",
            "--notifications=no",
            "--printing=no",
            "--webcam=no",
            "--opengl=no",
            "--clipboard=no",
            "--tray=no",
            "--mmap=no");
    server
        .start(
            Stream.concat(
                    Stream.of(
                        "xpra",
                        "start",
                        server.display(),
                        "--use-display=yes",
                        "--daemon=no",
                        "--bind=" + socket),
                    plain.stream())
                .toList(),
            "--pulseaudio=no",
            "--mdns=no",
            "--html=no",
            "--dbus-launch=",
            "--systemd-run=no",
            "--start-via-proxy=no",
            "--start=")
        .await("xpra is ready");
    Child agent = server.xbelld();
    Monitor serversSpeaker = Monitor.of(server);
    rig.start(
            Stream.concat(Stream.of("xpra", "attach", "socket:" + socket), plain.stream()).toList())
        .await("Attached to");
    server.run("mkfifo", "go");
    server.start("xterm", "-T", "far", "-e", "read go <go; printf '\\a'; sleep 600");
    rig.run("xdotool", "search", "--sync", "--onlyvisible", "--name", "^far");
    server.run("sh", "-c", "echo >go");
    speaker.next().assertPitch(500);
    agent.await("played the viewer's bell");
    // xpra passes on no bell that names no window.
    server.client().bell(0);
    serversSpeaker.next().assertTone(900, DEFAULT_LEVEL, 100);
    assertThat(viewersAgent.count(" rang ")).isOne();
  }

  private void sitDown() {
    speaker = desktop();
    rig.tone("default.wav", 500, 100);
    viewersAgent = rig.xbelld();
  }

  private void viewVnc() {
    sitDown();
    String socket = server.home.resolve("vnc").toString();
    server.xServer(
        List.of(
            "Xtigervnc", "-displayfd", "1", "-noreset", "-geometry", "320x240", "-nolisten", "tcp"),
        "-rfbport",
        "-1",
        "-rfbunixpath",
        socket,
        "-SecurityTypes",
        "None");
    Await.until("the socket", () -> Files.exists(server.home.resolve("vnc")));
    rig.start("xtigervncviewer", socket);
    rig.run("xdotool", "search", "--sync", "--onlyvisible", "--name", "TigerVNC");
  }

  private void awaitOutput(String name) {
    ControlClient agent = ControlClient.ofSeat(server);
    Await.until(name, () -> agent.status().getOutput().startsWith(name));
  }
}
