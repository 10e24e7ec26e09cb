package belfry.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.RawAgent;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import belfry.v1.BellEvent;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Things that stall, or flood, and must hold up nothing else. */
@Tag("slow")
class StallsIT extends EndToEnd {
  @ParameterizedTest
  @ValueSource(strings = {"xbelld -nofork -verbose -output null", "soundd --verbose --output null"})
  void logThatNobodyReadsCostsOnlyItsLines(String command) {
    rig.xvfb();
    rig.write(".config/belfry/rules.cf", "Bell() echo \"$n\" sound");
    rig.run("mkfifo", "pipe");
    Child stalled = rig.start("sh", "-c", "exec " + command + " <>pipe >pipe 2>&1");
    Await.until("the start", () -> rig.start("bellctl", "status").status() == 0);
    RawAgent agent =
        rig.own(
            RawAgent.plain(
                "unix:"
                    + rig.home
                    + "/run/belfry/"
                    + (command.startsWith("x") ? "agent" : "soundd")
                    + ".ring",
                "h"));
    for (int i = 0; i < 2500; i++) {
      agent.ringAndWait(BellEvent.newBuilder().setName("x".repeat(1000)).setGain(0));
    }
    assertThat(rig.run("bellctl", "ring")).contains("played");
    assertThat(rig.run("bellctl", "status")).contains("lines of the log were dropped");
    stalled.signal("TERM");
    stalled.succeed();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-multi", "-output alsa"})
  void stalledSoundServerNeverHoldsUpTheAgent(String flags) {
    rig.xvfb();
    SoundServer.PULSEAUDIO.start(rig).signal("STOP");
    Child agent = rig.xbelld(flags.split(" ")).await("does not answer");
    rig.client().bell(0);
    agent.await("dropped: no sound output").signal("TERM");
    agent.succeed();
  }

  @Test
  void halfSentRequestsDoNotBlockTheMetrics() throws IOException {
    int port = Rig.freePort();
    Child daemon = rig.soundd("--output", "null", "--metrics", "127.0.0.1:" + port);
    for (int i = 0; i < 60; i++) {
      Socket client = rig.own(new Socket(InetAddress.getLoopbackAddress(), port));
      client
          .getOutputStream()
          .write(("GET /metrics HTTP/1.1\r\nHost: a\r\n" + (i < 40 ? "" : "\r\n")).getBytes(UTF_8));
      if (i >= 40) {
        client.setSoLinger(true, 0);
        client.close();
      }
    }
    assertThat(rig.run("curl", "-sf", "--max-time", "8", "127.0.0.1:" + port + "/metrics"))
        .contains("belfry_output_up 1");
    assertThat(daemon.output()).hasLineCount(1);
  }

  @Alone
  @Test
  void hugeFloodIsCountedWholeThoughMostlySkipped() {
    Child agent = quietAgent();
    XlibClient quiet = rig.client("Quiet");
    XlibClient loud = rig.client("Loud");
    loud.bells(300_000, 0);
    loud.sync();
    quiet.bell(0);
    agent.await("Quiet (");
    ControlClient control = ControlClient.ofDisplay(rig, rig.display());
    Await.until("every bell to be counted", () -> control.total() == 300_001);
    assertThat(agent.count("Loud (")).isLessThan(100_000);
  }

  @Test
  void forwardedSocketWithNothingBehindItGetsPlainWords() {
    rig.start(rig.ssh(), "-N", "-R", rig.home + "/far.ring:" + rig.home + "/nothing", "far");
    Await.until("the forwarded socket", () -> Files.exists(rig.home.resolve("far.ring")));
    assertThat(rig.start("bellctl", "--server", "unix:far.ring", "ring").fail(1))
        .contains("nothing is behind it")
        .doesNotContain("netty", "Exception", "#0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"history", "status"})
  void bellctlSaysThatAStoppedAgentDoesNotAnswer(String command) {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    agent.signal("STOP");
    assertThat(rig.start("bellctl", command).fail(1)).contains("no answer", "stopped");
    agent.signal("CONT");
  }

  @Test
  void doctorSaysThatAStoppedDisplayDoesNotAnswer() {
    Child server = rig.xvfb();
    quietAgent();
    server.signal("STOP");
    rig.own(() -> server.signal("CONT"));
    assertThat(rig.start("bellctl", "doctor").fail(1))
        .contains("display \"" + rig.display() + "\" does not answer");
  }

  @Test
  void doctorWakesAStoppedAgent() {
    desktop();
    rig.xbelld().signal("STOP");
    assertThat(cure()).contains("stopped or hung").doesNotContain("soundd");
  }

  @Test
  void doctorWakesAStoppedDaemon() {
    desktop();
    String address = loopback();
    Child daemon = rig.soundd("--listen", address);
    rig.xbelld("-server", address);
    daemon.signal("STOP");
    assertThat(cure()).contains("stopped or hung");
  }

  @Test
  void bellThatWaitedAtTheSocketOfAStoppedAgentIsNotPlayed() {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    agent.signal("STOP");
    rig.run("belfry-ring", "--command", "stale");
    Await.pace(2000);

    agent.signal("CONT");
    rig.run("belfry-ring", "--command", "fresh");

    assertThat(agent.await("fresh").output()).doesNotContainPattern("stale.*played");
  }
}
