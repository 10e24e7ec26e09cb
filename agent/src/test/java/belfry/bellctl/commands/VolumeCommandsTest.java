package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.v1.AgentInfo;
import belfry.v1.AgentStatus;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.MuteAgentRequest;
import belfry.v1.MuteRequest;
import belfry.v1.Server;
import belfry.v1.VolumeRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VolumeCommandsTest extends WithFakeDaemons {
  @ParameterizedTest
  @CsvSource({
    "mute, 0, false, muted",
    "mute 1s, 1, false, muted for 1s",
    "mute 1 hour 30 min, 5400, false, muted for 1h30m",
    "mute --except Keyboard 10m, 600, true, muted for 10m except the keyboard"
  })
  void muteIsAskedForAsTyped(String line, long seconds, boolean spareKeyboard, String words) {
    FakeDaemon agent =
        agent()
            .answers(
                ControlGrpc.getMuteMethod(),
                DaemonStatus.newBuilder()
                    .setMuted(true)
                    .setMuteSecondsLeft(seconds)
                    .setMuteSparesKeyboard(spareKeyboard));

    assertThat(bellctl(line.split(" ")).lines()).containsExactly(words);
    assertThat(agent.received(MuteRequest.class))
        .containsExactly(
            MuteRequest.newBuilder().setSeconds(seconds).setSpareKeyboard(spareKeyboard).build());
  }

  @ParameterizedTest
  @CsvSource({"false, not muted", "true, 'not muted, in quiet hours'"})
  void unmuteSaysWhatStillSilences(boolean quietHours, String words) {
    agent()
        .answers(
            ControlGrpc.getUnmuteMethod(), DaemonStatus.newBuilder().setInQuietHours(quietHours));

    assertThat(bellctl("unmute").lines()).containsExactly(words);
  }

  @ParameterizedTest
  @CsvSource({
    "mute 10, with its unit",
    "mute --except mouse, expected keyboard",
    "mute --except keyboard --agent pc2, no --agent",
    "mute --seat --agent pc2, not both",
    "unmute --seat --agent pc2, not both",
    "volume 101, volume"
  })
  void badUsageReachesNoDaemon(String line, String words) {
    FakeDaemon soundd = soundd();

    BellctlRun run = bellctl(line.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
    assertThat(soundd.received(Object.class)).isEmpty();
  }

  @Test
  void muteOfASeatReachesTheSounddBesideIt() {
    FakeDaemon soundd = soundd();
    mutableSeatOf(soundd);

    assertThat(bellctl("mute").lines()).containsExactly("muted: this seat and your soundd");
    assertThat(soundd.received(MuteRequest.class)).hasSize(1);
  }

  @Test
  void muteAsJsonSaysWhetherTheSounddFollowed() {
    mutableSeatOf(soundd());

    assertThat(bellctl("mute", "--json").lines())
        .containsExactly("{\"muted\":true,\"mute_seconds_left\":0,\"soundd_too\":true}");
  }

  @Test
  void seatOptionSparesTheSoundd() {
    FakeDaemon soundd = soundd();
    mutableSeatOf(soundd);

    assertThat(bellctl("mute", "--seat").lines()).containsExactly("muted");
    assertThat(soundd.received(MuteRequest.class)).isEmpty();
  }

  @Test
  void muteOfAnAgentThatPlaysForItselfSparesTheSoundd() {
    FakeDaemon soundd = soundd();
    agent();

    bellctl("mute");

    assertThat(soundd.received(MuteRequest.class)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "mute --agent pc2, true, 0, pc2 muted",
    "mute --agent pc2 2h, true, 7200, pc2 muted for 2h",
    "unmute --agent pc2, false, 0, pc2 not muted"
  })
  void oneAgentIsMutedAtTheSoundd(String line, boolean muted, long seconds, String words) {
    agent();
    FakeDaemon soundd =
        soundd()
            .answers(
                ControlGrpc.getMuteAgentMethod(),
                AgentInfo.newBuilder().setName("pc2").setMuted(muted).setMuteSecondsLeft(seconds));

    assertThat(bellctl(line.split(" ")).lines()).containsExactly(words);
    assertThat(soundd.received(MuteAgentRequest.class))
        .containsExactly(
            MuteAgentRequest.newBuilder()
                .setAgent("pc2")
                .setMuted(muted)
                .setSeconds(seconds)
                .build());
    assertThat(bellctl((line + " --json").split(" ")).lines())
        .containsExactly(
            "{\"name\":\"pc2\",\"muted\":" + muted + ",\"mute_seconds_left\":" + seconds + "}");
  }

  @Test
  void masterVolumeIsSetWhereTheSoundsAre() {
    FakeDaemon soundd = soundd();
    FakeDaemon agent = agent();

    assertThat(bellctl("volume", "40").lines()).containsExactly("volume 40");
    assertThat(agent.received(VolumeRequest.class))
        .containsExactly(VolumeRequest.newBuilder().setVolume(40).build());
    assertThat(soundd.received(VolumeRequest.class)).isEmpty();
  }

  @Test
  void masterVolumePassesOverAnAgentWithNoSounds() {
    FakeDaemon soundd = soundd();
    agentWithServer(soundd.socket());

    bellctl("volume", "40");

    assertThat(soundd.received(VolumeRequest.class)).hasSize(1);
  }

  @Test
  void oneAgentsVolumeIsSetAtTheSoundd() {
    agent();
    FakeDaemon soundd = soundd();

    assertThat(bellctl("volume", "--agent", "pc2", "0").lines()).containsExactly("pc2 volume 0");
    assertThat(soundd.received(VolumeRequest.class))
        .containsExactly(VolumeRequest.newBuilder().setAgent("pc2").build());
    assertThat(bellctl("volume", "--json", "--agent", "pc2", "0").lines())
        .containsExactly("{\"agent\":\"pc2\",\"volume\":0}");
  }

  private void mutableSeatOf(FakeDaemon soundd) {
    DaemonStatus.Builder muted =
        DaemonStatus.newBuilder()
            .setMuted(true)
            .setAgent(AgentStatus.newBuilder().addServers(Server.getDefaultInstance()));
    agentWithServer(soundd.socket()).answers(ControlGrpc.getMuteMethod(), muted);
  }
}
