package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.XlibClient;
import java.util.List;
import org.junit.jupiter.api.Test;

/** AccessX, tones, and the bells that raise no event. */
class EveryBellIT extends EndToEnd {
  private static final double TONE_LEVEL = 0.8 * 0.5 * 0.33;

  @Alone
  @Test
  void accessXPlaysItsWholePatternThoughAnotherBellIsSounding() {
    Monitor speaker = desktop();
    rig.run("sox", "-D", "-n", ".xbells/default.wav", "trim", "0", "30");
    Child agent = rig.xbelld("+multi");
    XlibClient client = rig.client();
    client.bell(0);
    agent.await("played default.wav");
    client.setControls(XlibClient.STICKY_KEYS, true);

    rig.run("xdotool", "key", "Shift_L");

    Heard latch = speaker.next();
    assertThat(latch.spanMillis()).isBetween(155, 200);
    latch.part(0, 45).assertTone(500, TONE_LEVEL, 45);
    latch.part(latch.spanMillis() - 45, latch.spanMillis()).assertTone(2000, TONE_LEVEL, 45);
  }

  @Alone
  @Test
  void slowKeyClickIsLongEnoughToHear() {
    pressASlowKey().next().assertTone(1500, TONE_LEVEL, 15);
  }

  @Alone
  @Test
  void fileReplacesAnAccessXTone() {
    rig.tone("AX_SlowKeyAccept.wav", 700, 100);
    Monitor speaker = pressASlowKey();
    speaker.next().assertPitch(1500);
    speaker.next().assertTone(700, DEFAULT_LEVEL, 100);
  }

  @Alone
  @Test
  void lockKeysHaveTonesByOption() {
    Monitor speaker = desktop();
    rig.xbelld("-locktones");
    for (int hertz : List.of(2000, 500)) {
      rig.run("xdotool", "key", "Caps_Lock");
      speaker.next().assertTone(hertz, TONE_LEVEL, 50);
    }
  }

  @Alone
  @Test
  void toneModePlaysTheServersOwnTone() {
    Monitor speaker = desktop();
    rig.tone("default.wav", 300, 50);
    rig.xbelld("-tone");
    rig.run("xset", "b", "50", "880", "200");
    rig.run("xkbbell");
    speaker.next().assertTone(880, TONE_LEVEL, 200);
  }

  @Alone
  @Test
  void bellsThatRaiseNoEventAreHeardOnceOnAnIdleDisplay() {
    Child agent = quietAgent();
    int keyboard =
        Integer.parseInt(
            rig.run("xinput", "list", "--id-only", "Virtual core XTEST keyboard").strip());
    rig.run("xset", "b", "40");

    rig.client("Forced").forcedBell(50);
    agent.await("at 70%: played");
    rig.client("Device").xkbDeviceBell(keyboard, -50);
    agent.await("at 20%: played");
    rig.client("Input").xinputBell(keyboard, 100);
    agent.await("at 100%: played");

    assertThat(ControlClient.ofDisplay(rig, rig.display()).history())
        .map(entry -> entry.getBell().getClientClass() + " " + entry.getBell().getOrigin())
        .containsExactly("Forced ORIGIN_FORCED", "Device ORIGIN_DEVICE", "Input ORIGIN_DEVICE");
  }

  @Alone
  @Test
  void forcedBellKeepsTheUsersVolumeWhileItsProgramHoldsTheServer() {
    rig.xvfb();
    rig.run("xset", "b", "30");
    Child agent = quietAgent();
    XlibClient client = rig.client("App");
    client.whileGrabbed(
        () -> {
          client.forcedBell(0);
          client.sync();
          agent.await("rang at 30%");
        });
  }

  @Test
  void forcedBellsCanBeLeftToTheServer() {
    Child agent = quietAgent("+forced");
    XlibClient client = rig.client("App");
    client.forcedBell(0);
    client.sync().namedBell("Last", 0);
    agent.await("rang Last");
    // The agent reads events before requests, so only a further bell shows that it has read both.
    client.namedBell("Again", 0);
    assertThat(agent.await("rang Again").count(" rang ")).isEqualTo(2);
  }

  private Monitor pressASlowKey() {
    Monitor speaker = desktop();
    rig.xbelld();
    rig.client().setControls(XlibClient.SLOW_KEYS, true);
    rig.run("xdotool", "keydown", "a");
    return speaker;
  }
}
