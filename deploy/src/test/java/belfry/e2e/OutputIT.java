package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One contract for every output: the right samples, and a return after trouble. */
@Tag("slow")
@Alone
class OutputIT extends EndToEnd {
  @ParameterizedTest
  @ValueSource(strings = {"pulse:" + SoundServer.SINK, "alsa", "alsa:pulse", "java"})
  void playsEachBellWhole(String output) {
    Monitor speaker = losslessDesktop();
    rig.tone("default.wav", 800, 150);
    rig.xbelld("-output", output);
    XlibClient client = rig.client();
    for (int i = 0; i < 2; i++) {
      client.bell(0);
      speaker.next().assertTone(800, DEFAULT_LEVEL, 150);
    }
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void overlappingBellsAreAllWhole(SoundServer server) {
    rig.xvfb();
    server.start(rig);
    Monitor speaker = Monitor.of(rig);
    rig.run(
        "sox",
        "-D",
        rig.tone("../long.wav", 500, 3000).toString(),
        ".xbells/Left.wav",
        "remix",
        "1",
        "0");
    rig.run(
        "sox",
        "-D",
        rig.tone("../short.wav", 2000, 10).toString(),
        ".xbells/Right.wav",
        "remix",
        "0",
        "1");
    Child agent = rig.xbelld();
    XlibClient ticks = rig.client("Right");

    rig.client("Left").bell(0);
    for (int i = 1; i <= 5; i++) {
      Await.pace(260);
      ticks.bell(0);
      agent.await("played Right.wav", i);
    }

    Heard heard = speaker.next();
    // The lower bounds leave room for a monitor's dropouts; a tick can touch eleven milliseconds.
    assertThat(new Heard(heard.left(), heard.left()).millis()).isBetween(2600, 3020);
    assertThat(new Heard(heard.right(), heard.right()).millis()).isBetween(5 * 8, 5 * 11);
  }

  @Test
  void wavFileHoldsWhatWasHeardEvenAfterSigkill() {
    Monitor speaker = losslessDesktop();
    rig.tone("default.wav", 800, 150);
    Child agent = rig.xbelld("-output", "wav:heard.wav");
    rig.client().bell(0);
    Await.until(
        "the whole bell", () -> rig.home.resolve("heard.wav").toFile().length() > 4 * 48 * 300);
    agent.kill();

    rig.run("paplay", "heard.wav");

    speaker.next().assertTone(800, DEFAULT_LEVEL, 150);
  }

  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void soundReturnsByItselfEachTimeTheServerComes(SoundServer kind) {
    rig.xvfb();
    rig.tone("default.wav", 800, 100);
    Child agent = rig.xbelld("-output", "pulse");
    XlibClient client = rig.client();
    for (int round = 1; round <= 2; round++) {
      Await.until("the server's own beep", client::isServerBeepOn);
      client.bell(0);
      agent.await("dropped: no sound output", round);

      Child server = kind.start(rig);
      Monitor speaker = Monitor.of(rig);
      Await.until("the server's beep to go", () -> !client.isServerBeepOn());
      client.bell(0);
      speaker.next().assertTone(800, DEFAULT_LEVEL, 100);
      server.close();
    }
  }

  @Test
  void bellDroppedAtAStalledServerNeverSoundsLate() {
    rig.xvfb();
    Child server = SoundServer.PULSEAUDIO.start(rig);
    Monitor speaker = Monitor.of(rig);
    rig.tone("Stale.wav", 500, 300);
    rig.tone("Fresh.wav", 900, 100);
    Child agent = rig.xbelld("-output", "pulse");
    XlibClient fresh = rig.client("Fresh");

    server.signal("STOP");
    rig.client("Stale").bell(0);
    agent.await("dropped: no sound output");
    server.signal("CONT");
    agent.await("sound output is back");
    fresh.bell(0);

    // The server may play the one block that it was sent before the stall was known.
    Heard heard = speaker.next();
    heard = heard.millis() <= 25 ? speaker.next() : heard;
    assertThat(heard.amplitudeAt(900)).isCloseTo(DEFAULT_LEVEL, withinPercentage(5));
    assertThat(heard.millis()).isLessThan(130);
  }

  private Monitor losslessDesktop() {
    desktop().close();
    return Monitor.lossless(rig);
  }

  @Test
  void streamThatRestsAtALongLatencyStillPlaysWhole() {
    rig.xvfb();
    SoundServer.PULSEAUDIO.start(rig);
    rig.run(
        "pactl",
        "load-module",
        "module-remap-sink",
        "master=" + SoundServer.SINK,
        "sink_name=card");
    rig.tone("default.wav", 800, 400);
    Child agent = rig.xbelld("-output", "pulse:card");
    XlibClient client = rig.client();
    rig.start("sh", "-c", "exec pacat -d card </dev/zero");
    for (int i = 1; i <= 2; i++) {
      Await.until(
          "a long latency",
          () ->
              Pattern.compile("configured [1-9]\\d{5,} usec")
                      .matcher(rig.run("pactl", "list", "sinks"))
                      .results()
                      .count()
                  == 2);
      client.bell(0);
      agent.await("played", i);
    }
    Await.until(
        "the end of the sound",
        () -> rig.run("pactl", "list", "sink-inputs").contains("Corked: yes"));
    Monitor speaker = Monitor.lossless(rig);
    for (int i = 0; i < 3; i++) {
      client.bell(0);
      speaker.next().assertTone(800, DEFAULT_LEVEL, 400);
    }
    assertThat(agent.output()).doesNotContain("warning");
  }
}
