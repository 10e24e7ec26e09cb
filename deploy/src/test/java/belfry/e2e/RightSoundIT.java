package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The product's main job, from a real client to the samples on a real sound server. */
class RightSoundIT extends EndToEnd {
  @Alone
  @ParameterizedTest
  @CsvSource({"PULSEAUDIO,embedded", "PULSEAUDIO,tcp", "PIPEWIRE,embedded", "PIPEWIRE,unix"})
  void eachProgramGetsItsOwnSound(SoundServer server, String way) {
    rig.xvfb();
    server.start(rig);
    Monitor speaker = Monitor.of(rig);
    rig.tone("XTerm.au", 700, 200);
    rig.tone("XBiff.wav", 1100, 120);
    rig.tone("Tick.wav", 2000, 10);
    if (way.equals("embedded")) {
      rig.xbelld();
    } else {
      String address = way.equals("tcp") ? loopback() : "unix:" + rig.home.resolve("ring");
      rig.soundd("--listen", address);
      rig.xbelld("-server", address);
    }

    ringXterm();
    speaker.next().assertTone(700, DEFAULT_LEVEL, 200);
    rig.client("XBiff").bell(100);
    speaker.next().assertTone(1100, 2 * DEFAULT_LEVEL, 120);
    rig.client("Tick").bell(0);
    speaker.next().assertTone(2000, DEFAULT_LEVEL, 10);
  }

  @Alone
  @Test
  void bellsInTheSameMillisecondMixWithoutClipping() {
    Monitor speaker = desktop();
    List<XlibClient> clients = new ArrayList<>();
    for (int i = 1; i <= 5; i++) {
      rig.tone("App" + i + ".wav", 400 * i, 400);
      clients.add(rig.client("App" + i));
    }
    rig.xbelld("-volume", "-100", "-cache", "1024");

    clients.forEach(client -> client.bell(0));

    Heard chord = speaker.next();
    for (int i = 1; i <= 5; i++) {
      assertThat(chord.amplitudeAt(400 * i)).isGreaterThan(0.15);
    }
    assertThat(chord.peak()).isBetween(0.9, 0.995);
  }

  @Test
  void bellThatIsOffIsSilentEvenAtAFixedVolume() {
    Child agent = quietAgent("-volume", "-40");
    rig.run("xset", "b", "off");
    rig.client().bell(0);
    agent.await("at 0%: silent");
  }

  @Alone
  @Test
  void fixedVolumeOverridesTheServers() {
    Monitor speaker = desktop();
    rig.tone("default.wav", 1000, 100);
    rig.xbelld("-volume", "-40");
    rig.run("xset", "b", "10");
    rig.client().bell(0);
    speaker.next().assertTone(1000, 0.5 * 0.4, 100);
  }

  @Alone
  @Test
  void withNoFilesTheBuiltInSoundRings() {
    Monitor speaker = desktop();
    rig.xbelld("-volume", "100");
    rig.client().bell(0);
    assertThat(speaker.next().hertz()).isCloseTo(880, withinPercentage(2));
  }

  @Alone
  @Test
  void unreadableFilesArePassedOverWithOneMessageEach() {
    Monitor speaker = desktop();
    rig.write(".xbells/App.aiff", "");
    rig.write(".xbells/App.au", "this is not audio, though its suffix says so\n".repeat(50));
    rig.run("mkfifo", ".xbells/App.snd");
    rig.run("truncate", "-s", "5000", rig.tone("App.wav", 500, 200).toString());
    rig.run("ln", "-s", rig.tone("../elsewhere.flac", 900, 100).toString(), ".xbells/DEFAULT.WAV");
    Child agent = rig.xbelld();
    XlibClient client = rig.client("App");

    for (int i = 0; i < 2; i++) {
      client.bell(0);
      speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
    }

    for (String message :
        List.of(
            "App.aiff: it is empty",
            "App.au: it is not a sound file",
            "App.snd: it is not a regular file",
            "App.wav: it is truncated")) {
      assertThat(agent.count(message)).as(message).isOne();
    }
  }

  @Alone
  @Test
  void clipLargerThanTheCacheStillPlays() {
    Monitor speaker = desktop();
    rig.tone("default.wav", 600, 300);
    rig.xbelld("-cache", "1");
    rig.client().bell(0);
    speaker.next().assertTone(600, DEFAULT_LEVEL, 300);
  }

  /** The long clip must be decoded before its bell is late. */
  @Alone
  @Test
  void withoutMultiABellIsDroppedWhileOneSounds() {
    rig.tone("Long.wav", 600, 20_000);
    Child agent = quietAgent("+multi");
    rig.client("Long").bell(0);
    agent.await("played Long.wav");
    rig.client("Other").bell(0);
    agent.await("dropped: another is sounding");
  }
}
