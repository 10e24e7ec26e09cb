package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RingCommandTest extends WithFakeDaemons {
  private FakeDaemon agent;

  @BeforeEach
  void startAgent() {
    agent = agent();
  }

  @Test
  void bellIsAtHalfVolumeByDefault() {
    assertThat(bellctl("ring", "XTerm").out()).isEqualTo("played ding.wav\n");
    assertThat(agent.received(BellEvent.class))
        .containsExactly(ours().setClientClass("XTerm").setVolume(50).setGain(0.5f).build());
  }

  @Test
  void eachOptionFillsItsField() {
    bellctl(
        "ring --class App --command make --kind failed --title T --name Ding --volume 25 --sound /a/b.wav"
            .split(" "));

    assertThat(agent.received(BellEvent.class))
        .containsExactly(
            ours()
                .setClientClass("App")
                .setCommand("make")
                .setKind("failed")
                .setTitle("T")
                .setName("Ding")
                .setVolume(25)
                .setGain(0.25f)
                .setSound("b.wav")
                .build());
  }

  @Test
  void longTitleIsCutToWhatADaemonTakes() {
    bellctl("ring", "--title", "x".repeat(2000));

    assertThat(agent.received(BellEvent.class).get(0).getTitle()).hasSize(1024);
  }

  @Test
  void jsonHasTheOutcome() {
    assertThat(bellctl("ring", "--json").lines())
        .containsExactly("{\"fate\":\"played\",\"sound\":\"ding.wav\"}");
  }

  @ParameterizedTest
  @CsvSource({
    "FATE_SILENT, 0, silent",
    "FATE_MERGED, 0, sounded with the one before",
    "FATE_COMMAND, 0, ran a command",
    "FATE_MUTED, 0, dropped: muted",
    "FATE_IN_CALL, 0, dropped: in a call",
    "FATE_QUIET_HOURS, 0, dropped: quiet hours",
    "FATE_NO_OUTPUT, 1, dropped: no sound output",
    "FATE_FLOOD, 1, dropped: flood",
    "FATE_UNDELIVERED, 1, dropped: no daemon"
  })
  void onlyADropThatTheUserDidNotAskForFails(Fate fate, int status, String words) {
    agent.givesBells(fate);

    assertThat(bellctl("ring")).isEqualTo(new BellctlRun(status, words + "\n", ""));
  }

  @ParameterizedTest
  @CsvSource({"--volume, 101", "--volume, loud", "--kind, sad"})
  void badValueRingsNothing(String option, String value) {
    BellctlRun run = bellctl("ring", option, value);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(option);
    assertThat(agent.received(BellEvent.class)).isEmpty();
  }

  @Test
  void serverThatIsNotThereIsNamed() {
    String server = "unix:" + home.path().resolve("missing");

    assertThat(bellctl("--server", server, "ring"))
        .isEqualTo(
            new BellctlRun(
                1, "", "bellctl: cannot reach soundd at " + server + ": no such socket\n"));
  }

  private static BellEvent.Builder ours() {
    return BellEvent.newBuilder().setAgentHost(Posix.hostName()).setPid(Posix.processId());
  }
}
