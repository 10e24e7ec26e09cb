package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Crowd;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.Relay;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** News that cannot sound at once sounds later, whole and once, by the samples of a real server. */
@Tag("slow")
@Alone
class LateNewsIT extends EndToEnd {
  private static final int FAILED_HERTZ = 500;
  private static final int MILLIS = 300;

  private final String address = loopback();
  private Child server;
  private Monitor speaker;

  @BeforeEach
  void startSoundServer() {
    rig.tone("failed.wav", FAILED_HERTZ, MILLIS);
    rig.tone("done.wav", 700, MILLIS);
    rig.tone("attention.wav", 900, MILLIS);
    rig.tone("last.wav", 1500, 100);
    server = SoundServer.PULSEAUDIO.start(rig);
    speaker = Monitor.of(rig);
  }

  @ParameterizedTest
  @ValueSource(strings = {"own daemon", "soundd", "no agent"})
  void newsOutlastsAStalledSoundServer(String way) {
    switch (way) {
      case "own daemon" -> rig.xbelld("-nodisplay");
      case "no agent" -> rig.soundd();
      default -> {
        rig.soundd("--listen", address);
        rig.xbelld("-nodisplay", "-server", address);
      }
    }
    server.signal("STOP");
    ring("failed");
    Await.pace(3000);
    server.signal("CONT");
    assertFailureSoundsOnce();
    if (!way.equals("own daemon")) {
      assertThat(newsFates(ControlClient.ofSoundd(rig))).containsExactly(Fate.FATE_PLAYED);
    }
    if (!way.equals("no agent")) {
      assertThat(newsFates(ControlClient.ofSeat(rig))).containsExactly(Fate.FATE_PLAYED);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void newsOutlastsAStalledDaemon(boolean fallback) {
    Child daemon = rig.soundd("--listen", address);
    rig.xbelld(("-nodisplay -server " + address + (fallback ? " -fallback" : "")).split(" "));
    daemon.signal("STOP");
    ring("failed");
    Await.pace(3000);
    daemon.signal("CONT");
    assertFailureSoundsOnce();
    assertThat(newsFates(ControlClient.ofSeat(rig))).containsExactly(Fate.FATE_PLAYED);
  }

  @Test
  void newsOutlastsARestartOfTheDaemon() {
    Child daemon = rig.soundd("--listen", address);
    rig.xbelld("-nodisplay", "-server", address);
    daemon.kill();
    assertThat(rig.start("bellctl", "ring", "--kind", "failed").fail(1))
        .startsWith("not played yet");
    rig.soundd("--listen", address);
    assertFailureSoundsOnce();
  }

  @Test
  void newsWhoseAnswerIsLostWithTheLinkDoesNotSoundAgain() {
    rig.soundd("--listen", address);
    Relay relay = rig.own(new Relay(address));
    Child agent = rig.xbelld("-nodisplay", "-server", relay.address());
    relay.loseDownstream();
    ring("failed");
    agent.await("played failed.wav").await("no answer");
    assertFailureSoundsOnce();
    assertThat(newsFates(ControlClient.ofSoundd(rig))).containsExactly(Fate.FATE_PLAYED);
  }

  /** The far agent sends a second copy once the first has had no answer for five seconds. */
  @Test
  void newsPassedFromAgentToAgentSoundsOnce() {
    rig.xbelld("-nodisplay");
    Rig far = rig.own(new Rig());
    Child farAgent =
        far.xbelld("-nodisplay", "-server", "unix:" + rig.home.resolve("run/belfry/agent.ring"));
    server.signal("STOP");
    far.run("belfry-ring", "--command", "make", "--kind", "failed");
    Await.pace(7000);
    server.signal("CONT");
    farAgent.await("played failed.wav");
    assertFailureSoundsOnce();
    assertThat(newsFates(ControlClient.ofSeat(rig))).containsExactly(Fate.FATE_PLAYED);
  }

  /** The file is no sound that the daemon can read itself, so it turns to ffmpeg. */
  @Test
  void newsWaitsForASoundThatIsSlowToDecode() {
    rig.tone("../tone.au", FAILED_HERTZ, MILLIS);
    rig.run("rm", ".xbells/failed.wav");
    rig.write(".xbells/failed.m4a", "not a sound");
    script("bin/ffmpeg", "sleep 3; cat " + rig.home.resolve("tone.au"));
    rig.environment.put("PATH", rig.home.resolve("bin") + ":" + rig.environment.get("PATH"));
    rig.xbelld("-nodisplay");
    ring("failed");
    assertFailureSoundsOnce();
  }

  @Test
  void muteEndsNewsThatIsStillBeingTried() {
    Child agent = rig.xbelld("-nodisplay", "-server", address);
    ring("failed");
    rig.run("bellctl", "mute");
    agent.await("dropped: muted");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-multi", "+multi"})
  void newsThatComesAtOncePlaysOneAfterAnother(String overlap) {
    rig.xbelld("-nodisplay", overlap);
    rig.run(
        "sh",
        "-c",
        "for kind in failed done done attention; do belfry-ring --kind $kind & done; wait");
    List<Integer> pitches = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Heard heard = speaker.next();
      int hertz = 100 * (int) Math.round(heard.hertz() / 100);
      heard.assertTone(hertz, DEFAULT_LEVEL, MILLIS);
      pitches.add(hertz);
    }
    assertThat(pitches).containsExactlyInAnyOrder(500, 700, 700, 900);
  }

  /** The crowd and the flood are too faint for the monitor, but take voices like any other. */
  @Test
  void newsSoundsWholeWhileAnotherProgramFloodsAFullSpeaker() {
    rig.xvfb();
    rig.run("sh", "-c", "sox -n -r 48000 -b 16 .xbells/default.wav synth 3 sine 300 vol 0.002");
    rig.soundd("--listen", address, "--trim=off");
    Child agent = rig.xbelld("-server", address);
    Crowd crowd = rig.own(new Crowd(address));
    crowd.growTo(200);
    crowd.startRinging();
    XlibClient loud = rig.client("Loud");
    Await.until("a hold", () -> flood(loud) && agent.count("every voice is busy") > 10);
    for (int i = 1; i <= 5; i++) {
      int rung = i;
      flood(loud);
      ring("failed");
      Await.until("the news", () -> flood(loud) && agent.count("played failed.wav") == rung);
    }
    for (int i = 0; i < 5; i++) {
      Heard heard = speaker.next();
      heard.assertPitch(FAILED_HERTZ);
      assertThat(heard.millis()).isGreaterThan(MILLIS - 20);
    }
  }

  private static boolean flood(XlibClient loud) {
    loud.bells(20, 0);
    return true;
  }

  private void ring(String kind) {
    rig.run("belfry-ring", "--command", "make", "--kind", kind);
  }

  /** Later news waits its turn, so a second copy would come before it. */
  private void assertFailureSoundsOnce() {
    speaker.next().assertTone(FAILED_HERTZ, DEFAULT_LEVEL, MILLIS);
    rig.run("belfry-ring", "--command", "last", "--kind", "done", "--sound", "last");
    speaker.next().assertPitch(1500);
  }

  private List<Fate> newsFates(ControlClient control) {
    return rig.own(control).history().stream()
        .filter(entry -> entry.getBell().getCommand().equals("make"))
        .map(entry -> entry.getOutcome().getFate())
        .toList();
  }
}
