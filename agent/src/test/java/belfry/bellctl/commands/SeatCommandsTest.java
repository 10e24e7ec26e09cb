package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.FateCount;
import belfry.v1.ReloadRequest;
import belfry.v1.StopRequest;
import belfry.v1.WebStatus;
import com.google.gson.JsonParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeatCommandsTest extends WithFakeDaemons {
  @Test
  void statusOfADaemon() {
    soundd().withStatus(SeatCommandsTest::busyDaemon);

    assertThat(bellctl("status").out())
        .isEqualTo(
            """
            daemon   version 7.1, pid 42
            output   pulse, volume 80
            listen   unix:/run/ring 0.0.0.0:16007
            agents   3 connected
            options  --announce
            sounds   /sounds
            cache    2 clips, 4 of 1024 KB; 9 hits, 2 misses
            played   11, with 1 underruns
            dropped  5 no output
            """);
  }

  @Test
  void statusAsJsonKeepsItsKeys() {
    soundd().withStatus(SeatCommandsTest::busyDaemon);

    assertThat(bellctl("status", "--json").objects())
        .containsExactly(
            JsonParser.parseString(
                    """
                {"version": "7.1", "pid": 42, "output": "pulse", "output_problem": "", "volume": 80,
                 "muted": false, "mute_seconds_left": 0, "in_call": false, "quiet_hours": false,
                 "listen": ["unix:/run/ring", "0.0.0.0:16007"], "agents": 3, "directory": "/sounds",
                 "cache_bytes": 4096, "cache_limit_bytes": 1048576, "cache_clips": 2, "cache_hits": 9,
                 "cache_misses": 2, "played": 11, "dropped": {"late": 0, "no_output": 5},
                 "underruns": 1, "display": "", "servers": [], "dropped_log_lines": 0,
                 "unreadable": [], "unavailable": [], "flags": [], "options": ["--announce"]}
                """)
                .getAsJsonObject());
  }

  @Test
  void statusOfAnAgentWithAServerHasNoSounds() {
    agentWithServer(Address.parse("tower"))
        .withStatus(status -> status.setVersion("7.1").setPid(42).addListen("unix:/run/ring"))
        .withStatus(status -> status.getAgentBuilder().addFlags("+typing").addFlags("-signatures"));

    assertThat(bellctl("status").out())
        .isEqualTo(
            """
            agent    version 7.1, pid 42
            output   soundd at tower:16007, volume 100
            listen   unix:/run/ring
            display  none
            flags    +typing -signatures
            played   0, with 0 underruns
            dropped  0
            """);
  }

  @ParameterizedTest
  @CsvSource({":3, display  :3", "'', display  waiting for it"})
  void statusNamesTheDisplay(String heard, String line) {
    agentOn(":3").withStatus(status -> status.getAgentBuilder().setDisplay(heard));

    assertThat(bellctl("status").lines()).contains(line);
  }

  @Test
  void statusGivesEachReasonForSilence() {
    soundd()
        .withStatus(status -> status.clearOutput().setOutputProblem("no sound server"))
        .withStatus(
            status -> status.setMuted(true).setMuteSecondsLeft(90).setMuteSparesKeyboard(true))
        .withStatus(status -> status.setInCall(true).setInQuietHours(true));

    assertThat(bellctl("status").lines())
        .contains(
            "output   none: no sound server, volume 100, muted for 1m30s except the keyboard, in a call, in quiet hours");
  }

  @Test
  void statusEndsWithItsProblems() {
    agent()
        .withStatus(status -> status.setDroppedLogLines(4).addUnreadableSounds("a.wav is no audio"))
        .withStatus(
            status -> status.getAgentBuilder().addUnavailable(Findings.of("-flash needs X", "")));

    assertThat(bellctl("status").lines())
        .endsWith(
            "problem  4 lines of the log were dropped: nothing reads it",
            "problem  a.wav is no audio",
            "problem  -flash needs X");
  }

  @ParameterizedTest
  @CsvSource({
    "'', 'page     127.0.0.1:16009, 2 open, 1 listening'",
    "port in use, page     port in use"
  })
  void statusDescribesThePage(String problem, String line) {
    WebStatus.Builder web =
        WebStatus.newBuilder().setAddress("127.0.0.1:16009").setPages(2).setListening(1);
    soundd().withStatus(status -> status.setWeb(web.setProblem(problem)));

    assertThat(bellctl("status").lines()).contains(line);
    assertThat(bellctl("status", "--json").out())
        .contains("\"web\":\"127.0.0.1:16009\",\"pages\":2,\"pages_listening\":1");
  }

  @Test
  void statusOfAnAgentMentionsTheSounddBesideIt() {
    FakeDaemon soundd = soundd();
    agentWithServer(soundd.socket());

    assertThat(bellctl("status").lines())
        .endsWith(
            "daemon   your soundd runs here too; see bellctl --server "
                + soundd.socket()
                + " status");
  }

  @Test
  void reloadThatSucceedsPrintsNothing() {
    FakeDaemon agent = agent();

    assertThat(bellctl("reload")).isEqualTo(new BellctlRun(0, "", ""));
    assertThat(agent.received(ReloadRequest.class)).hasSize(1);
  }

  @Test
  void stopLeavesASounddRunning() {
    FakeDaemon soundd = soundd();

    assertThat(bellctl("stop"))
        .isEqualTo(
            new BellctlRun(
                1,
                "",
                "bellctl: no agent is running for this user or display; run bellctl setup, or xbelld\n"));
    assertThat(soundd.received(StopRequest.class)).isEmpty();
  }

  private static void busyDaemon(DaemonStatus.Builder status) {
    status
        .setVersion("7.1")
        .setPid(42)
        .setVolume(80)
        .addListen("unix:/run/ring")
        .addListen("0.0.0.0:16007")
        .setAgents(3)
        .addOptions("--announce")
        .setCacheClips(2)
        .setCacheBytes(4096)
        .setCacheLimitBytes(1 << 20)
        .setCacheHits(9)
        .setCacheMisses(2)
        .setUnderruns(1)
        .addBells(FateCount.newBuilder().setFate(Fate.FATE_PLAYED).setCount(11))
        .addBells(FateCount.newBuilder().setFate(Fate.FATE_LATE))
        .addBells(FateCount.newBuilder().setFate(Fate.FATE_NO_OUTPUT).setCount(5));
  }
}
