package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.bellctl.Bellctl;
import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.Streams;
import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.GrpcListener;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.Fate;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.Origin;
import com.google.gson.JsonParser;
import io.grpc.stub.StreamObserver;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryCommandsTest extends WithFakeDaemons {
  private static final long LOCAL_NOON =
      LocalDateTime.parse("2026-03-04T12:00:05")
          .atZone(ZoneId.systemDefault())
          .toInstant()
          .toEpochMilli();

  @ParameterizedTest
  @CsvSource({
    "embedded:tower, '', make in XTerm (pid 7)",
    "seat:tower, '', make in XTerm (pid 7)",
    "seat:tower, far, make in XTerm (pid 7 on far)",
    "pc2, '', [pc2] make in XTerm (pid 7 on tower)",
    "unpaired:tower, '', [unpaired:tower] make in XTerm (pid 7 on tower)"
  })
  void lineSaysWhereABellRangUnlessThatIsHere(String agent, String clientHost, String who) {
    sounddWith(entry(bell().setClientHost(clientHost)).setAgent(agent));

    assertThat(bellctl("history").lines())
        .containsExactly("2026-03-04 12:00:05 " + who + " rang at 50%: played ding.wav");
  }

  @Test
  void bellsComeInTheDaemonsOrder() {
    sounddWith(entry(bell().setClientClass("Old")), entry(bell().setClientClass("New")));

    assertThat(bellctl("history", "--agent", "pc2").out())
        .hasLineCount(2)
        .containsSubsequence("Old", "New");
  }

  @Test
  void jsonKeepsItsKeys() {
    BellEvent.Builder bell =
        bell()
            .setDisplay(":0")
            .setInstance("xterm")
            .setTitle("T")
            .setName("Ding")
            .setKind("failed")
            .setDir("/src/belfry")
            .setPlace("work:1")
            .setOrigin(Origin.ORIGIN_CORE)
            .setSeconds(192)
            .setExitStatus(2);
    HistoryEntry.Builder entry = entry(bell).setUnixMillis(1500);
    entry.getOutcomeBuilder().setDecidedBy("rules.cf:3").addActions("flashed");
    sounddWith(entry);

    assertThat(bellctl("history", "--json").objects())
        .containsExactly(
            JsonParser.parseString(
                    """
                {"time": "1970-01-01T00:00:01.500Z", "fate": "played", "sound": "ding.wav",
                 "agent": "pc2", "host": "tower", "display": ":0", "class": "XTerm",
                 "instance": "xterm", "pid": 7, "title": "T", "name": "Ding", "command": "make",
                 "kind": "failed", "dir": "belfry", "place": "work:1", "decided_by": "rules.cf:3",
                 "actions": ["flashed"], "origin": "core", "volume": 50, "seconds": 192,
                 "exit_status": 2}
                """)
                .getAsJsonObject());
  }

  @Test
  void jsonLeavesOutAnEndingThatIsUnknown() {
    sounddWith(entry(bell()));

    assertThat(bellctl("history", "--json").objects().get(0).keySet())
        .doesNotContain("seconds", "exit_status");
  }

  @Test
  void titleCannotCommandTheTerminal() {
    sounddWith(entry(bell().setTitle("é \"quoted\" \u001b[2J \u009b")));

    assertThat(bellctl("history").out())
        .endsWith("played ding.wav \"é \"quoted\" \\x1b[2J \\x9b\"\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"é \"quoted\" \u001b[2J \u009b", "Tab\tand\nline", "\u202eback"})
  void jsonCarriesAnyTextSafely(String text) {
    sounddWith(entry(bell().setTitle(text).setClientClass(text)));

    BellctlRun run = bellctl("history", "--json");

    assertThat(run.out()).hasLineCount(1).doesNotContain("\u001b", "\u009b", "\t", "\u202e");
    assertThat(run.objects().get(0).get("title").getAsString()).isEqualTo(text);
    assertThat(run.objects().get(0).get("class").getAsString()).isEqualTo(text);
  }

  @Test
  void historyOfOneAgentIsAskedOfTheSoundd() {
    FakeDaemon soundd = sounddWith(entry(bell()));
    agent();

    bellctl("history", "--since", "2h", "--agent", "pc2");

    assertThat(soundd.received(HistoryRequest.class))
        .containsExactly(HistoryRequest.newBuilder().setSinceSeconds(7200).setAgent("pc2").build());
  }

  @Test
  void agentsHistoryMentionsTheSounddBesideItOnlyInWords() {
    FakeDaemon soundd = soundd();
    agentWithServer(soundd.socket());

    assertThat(bellctl("history").lines())
        .containsExactly(
            "your soundd runs here too; see bellctl --server " + soundd.socket() + " history");
    assertThat(bellctl("history", "--json").out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"PC2, 0", "tower, 0", "pc3, 1"})
  void agentWithNoBellsIsAnErrorOnlyIfItIsUnknown(String name, int status) {
    soundd()
        .answers(
            ControlGrpc.getListAgentsMethod(),
            AgentList.newBuilder()
                .addAgents(AgentInfo.newBuilder().setName("pc2"))
                .addAgents(AgentInfo.newBuilder().setName("unpaired:tower")));

    BellctlRun run = bellctl("history", "--agent", name);

    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err().contains("no agent is named \"" + name + "\"")).isEqualTo(status == 1);
  }

  @Test
  void daemonThatNeverSendsItsHistoryIsGivenUp() {
    Address.Unix socket = new Address.Unix(home.path().resolve("stuck.control"));
    ControlGrpc.ControlImplBase stuck =
        new ControlGrpc.ControlImplBase() {
          @Override
          public void history(HistoryRequest request, StreamObserver<HistoryEntry> reply) {}
        };
    GrpcListener listener = GrpcListener.on(socket, stuck.bindService());
    try (listener) {
      HistoryReader reader = new HistoryReader(Daemons.at(socket), Duration.ofMillis(1));

      assertThatThrownBy(() -> reader.read(HistoryRequest.getDefaultInstance(), entry -> true))
          .isInstanceOf(Failure.class)
          .hasMessageContaining("answer");
    }
  }

  @Test
  void watchFollowsNewBells() {
    FakeDaemon soundd = sounddWith(entry(bell()));

    assertThat(bellctl("watch").out()).contains("make in XTerm");
    assertThat(soundd.received(HistoryRequest.class))
        .containsExactly(HistoryRequest.newBuilder().setFollow(true).build());
  }

  @Test
  void watchEndsWhenItsReaderHasGone() {
    sounddWith(entry(bell()), entry(bell()), entry(bell()));
    List<String> tried = new ArrayList<>();
    PrintStream brokenPipe =
        new PrintStream(OutputStream.nullOutputStream(), true, UTF_8) {
          @Override
          public void println(String line) {
            tried.add(line);
            setError();
          }
        };

    int status =
        Bellctl.run(
            List.of("watch"), new Streams(InputStream.nullInputStream(), brokenPipe, brokenPipe));

    assertThat(status).isZero();
    assertThat(tried).hasSize(1);
  }

  private FakeDaemon sounddWith(HistoryEntry.Builder... entries) {
    return soundd().answers(ControlGrpc.getHistoryMethod(), entries);
  }

  private static BellEvent.Builder bell() {
    return BellEvent.newBuilder()
        .setAgentHost("tower")
        .setClientClass("XTerm")
        .setCommand("make")
        .setPid(7)
        .setVolume(50);
  }

  private static HistoryEntry.Builder entry(BellEvent.Builder bell) {
    return HistoryEntry.newBuilder()
        .setUnixMillis(LOCAL_NOON)
        .setAgent("pc2")
        .setBell(bell)
        .setOutcome(BellOutcome.newBuilder().setFate(Fate.FATE_PLAYED).setSound("ding.wav"));
  }
}
