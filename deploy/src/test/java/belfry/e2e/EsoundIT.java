package belfry.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** EsounD in both directions, against PulseAudio 14's modules and JEsd. */
@Tag("slow")
class EsoundIT extends EndToEnd {
  /** JEsd is a big-endian client. It takes its next step at each line of input. */
  private static final String JESD_CLIENT =
      """
    import com.jcraft.jesd.JEsd;
    class Client {
      public static void main(String[] arguments) throws Exception {
        var tone = java.nio.ByteBuffer.allocate(2 * 4410);
        for (int i = 0; i < 4410; i++) tone.putShort((short) (16384 * Math.sin(2 * Math.PI * i / 22.05)));
        var input = new java.util.Scanner(System.in);
        JEsd stream = JEsd.play_stream(JEsd.ESD_BITS16 | JEsd.ESD_MONO | JEsd.ESD_PLAY, 22050, arguments[0], "stream");
        stream.write(tone.array(), tone.limit());
        stream.close();
        input.nextLine();
        JEsd esd = new JEsd(arguments[0]);
        esd.sample_cache(JEsd.ESD_BITS16 | JEsd.ESD_MONO | JEsd.ESD_SAMPLE, 22050, tone.limit(), "ding");
        esd.write(tone.array(), tone.limit());
        int id = esd.confirm_sample_cache();
        esd.sample_play(esd.sample_getid("ding"));
        input.nextLine();
        esd.sample_loop(id);
        System.out.println("looping");
        input.nextLine();
        esd.sample_free(id);
        System.out.println("freed " + esd.sample_getid("ding"));
      }
    }
    """;

  private final int port = Rig.freePort();
  private final String address = "127.0.0.1:" + port;

  @Tag("conda")
  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"-esdserver", "ESPEAKER"})
  void playsOnARealEsoundServerWithItsCookie(String way) {
    rig.xvfb();
    rig.tone("App.wav", 800, 100);
    rig.write(".esd_auth", "sixteen bytes ok");
    oldPulseAudio(
        "module-native-protocol-unix",
        "module-null-sink rate=48000 sink_name=" + SoundServer.SINK,
        "module-esound-protocol-tcp listen=127.0.0.1 port=" + port);
    Monitor speaker = Monitor.lossless(rig);
    rig.xbelld(
            List.of("HOME=" + rig.write("stranger/.esd_auth", "some other bytes").getParent()),
            "-esdserver",
            address)
        .await("refused our cookie")
        .close();
    if (way.equals("ESPEAKER")) {
      rig.xbelld(List.of("ESPEAKER=" + address));
    } else {
      rig.xbelld("-esdserver", address);
    }
    XlibClient client = rig.client("App");

    for (int i = 0; i < 2; i++) {
      client.bell(0);
      speaker.next().assertTone(800, DEFAULT_LEVEL, 100);
    }
  }

  @Test
  void esdserverFallsBackToASoundd() {
    rig.xvfb();
    Child daemon = rig.soundd("--listen", address, "--output", "null");
    rig.xbelld("-esdserver", address).await("using the soundd at " + address);
    rig.client().bell(0);
    daemon.await("played");
  }

  @Test
  void serverOverridesEspeaker() {
    rig.xvfb();
    Child daemon = rig.soundd("--listen", address, "--output", "null");
    rig.xbelld(List.of("ESPEAKER=" + loopback()), "-server", address);
    rig.client().bell(0);
    daemon.await("played");
  }

  @Test
  void esoundServerThatStartsAfterTheAgentHearsOnlyTheGreeting() throws IOException {
    rig.xvfb();
    rig.write(".esd_auth", "sixteen bytes ok");
    rig.xbelld("-esdserver", address);
    try (ServerSocket server = new ServerSocket(port, 5, InetAddress.getLoopbackAddress())) {
      server.setSoTimeout(30_000);
      for (int i = 0; i < 3; i++) {
        Socket peer = rig.own(server.accept());
        assertThat(new String(peer.getInputStream().readNBytes(20), UTF_8))
            .isEqualTo("sixteen bytes okNDNE");
        peer.getOutputStream().write(new byte[] {0, 0, 0, 1});
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"44100, 4456", "48000, 4096", "8000, 24576"})
  void soundIsWholeOnAServerThatDiscardsShortReadsAsEsdDoes(int rate, int blockBytes)
      throws IOException {
    rig.tone("default.wav", 800, 200);
    ringOnAFakeServer(rate, blockBytes).assertTone(800, 0.25, 200);
  }

  @Test
  void shortSoundsStreamOverfillsTheBufferOfPulseAudiosServer() throws IOException {
    rig.tone("default.wav", 800, 50);
    Heard stream = ringOnAFakeServer(48000, 4096);
    stream.assertTone(800, 0.25, 50);
    assertThat(stream.spanMillis()).as("the stream's length, with its silence").isGreaterThan(250);
  }

  @Tag("conda")
  @Alone
  @Test
  void servesPulseAudiosEsoundSink() {
    Monitor speaker = desktop();
    Child daemon = rig.soundd("--esd", address);
    Path tone = rig.tone("../tone.wav", 900, 300);
    rig.environment.put("PULSE_RUNTIME_PATH", rig.home.resolve("old").toString());
    oldPulseAudio(
        "module-native-protocol-unix",
        "module-esound-sink sink_name=" + SoundServer.SINK + " server=" + address);

    rig.run("paplay", tone.toString());

    speaker.next().assertTone(900, 0.5, 300);
    daemon.await("(on esound) rang at 100%");
  }

  @Alone
  @Test
  void servesJesdsSamplesMixedWithBells() {
    Monitor speaker = desktop();
    rig.tone("default.wav", 1500, 100);
    // JEsd takes no port, so the test takes a loopback address of its own.
    String host = "127.77." + port / 256 + "." + port % 256;
    rig.soundd("--esd", host);
    Path program = rig.write("Client.java", JESD_CLIENT);
    Child client =
        rig.start(
            "java",
            "-Duser.home=" + rig.home,
            "-cp",
            "/usr/share/java/esd.jar",
            program.toString(),
            host);

    speaker.next().assertTone(1000, 0.5, 200);
    client.send("play");
    speaker.next().assertTone(1000, 0.5, 200);
    client.send("loop");
    client.await("looping");
    rig.run("bellctl", "ring");
    Await.pace(500);
    client.send("stop");
    Heard loop = speaker.next();
    assertThat(loop.millis()).isGreaterThan(590);
    assertThat(loop.amplitudeAt(1500)).isCloseTo(0.25, withinPercentage(5));
    assertThat(client.succeed()).contains("freed -1");
  }

  private Heard ringOnAFakeServer(int rate, int blockBytes) throws IOException {
    try (ServerSocket server = new ServerSocket(port, 5, InetAddress.getLoopbackAddress())) {
      server.setSoTimeout(30_000);
      CompletableFuture<Heard> kept =
          CompletableFuture.supplyAsync(
              () -> Rig.unchecked(() -> keepWholeBlocks(server, rate, blockBytes)));
      rig.soundd("--output", "esd:" + address);
      rig.run("bellctl", "ring");
      return kept.join();
    }
  }

  private static Heard keepWholeBlocks(ServerSocket server, int rate, int blockBytes)
      throws IOException {
    ByteBuffer kept = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
    try (Socket peer = server.accept()) {
      peer.setSoTimeout(30_000);
      InputStream in = peer.getInputStream();
      in.skipNBytes(20);
      peer.getOutputStream().write(new byte[] {1, 0, 0, 0});
      assertThat(in.readNBytes(8)).as("a request for server info").startsWith(16);
      peer.getOutputStream()
          .write(
              ByteBuffer.allocate(12)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .putInt(0)
                  .putInt(rate)
                  .putInt(0x21)
                  .array());
      assertThat(in.readNBytes(140)).as("a request to play a stream").startsWith(3);
      byte[] block = new byte[blockBytes];
      for (int count; (count = in.read(block)) > 0; ) {
        if (count == blockBytes) {
          kept.put(block);
        }
      }
    }
    float[] left = new float[kept.position() / 4];
    for (int i = 0; i < left.length; i++) {
      left[i] = kept.getShort(4 * i) / 32768f;
    }
    return new Heard(left, left);
  }

  private void oldPulseAudio(String... modules) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "DISPLAY=",
                Rig.TOOLS.resolve("bin/pulseaudio").toString(),
                "-n",
                "--exit-idle-time=-1",
                "--use-pid-file=no"));
    Stream.of(modules).forEach(module -> command.addAll(List.of("-L", module)));
    rig.start(command);
    Await.until(
        "PulseAudio 14",
        () -> rig.start("pactl", "get-default-sink").fullOutput().contains(SoundServer.SINK));
  }
}
