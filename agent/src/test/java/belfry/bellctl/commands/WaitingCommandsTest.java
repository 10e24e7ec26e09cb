package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.v1.BellEvent;
import belfry.v1.ControlGrpc;
import belfry.v1.DismissRequest;
import belfry.v1.FocusReply;
import belfry.v1.FocusRequest;
import belfry.v1.HistoryEntry;
import belfry.v1.WaitingReply;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WaitingCommandsTest extends WithFakeDaemons {
  private static final BellEvent.Builder MAKE_FAILED =
      BellEvent.newBuilder()
          .setCommand("make")
          .setKind("failed")
          .setClientClass("XTerm")
          .setExitStatus(2)
          .setSeconds(14);

  @Test
  void linesAreNumberedInTheAgentsOrder() {
    agentWith(
        entry(
            BellEvent.newBuilder().setCommand("claude").setKind("attention").setPlace("work:1"),
            Duration.ofHours(2)),
        entry(MAKE_FAILED, Duration.ofMinutes(65)),
        entry(BellEvent.newBuilder().setClientClass("Emacs"), Duration.ofDays(3)));

    assertThat(bellctl("waiting").lines())
        .containsExactly(
            "1       2h  claude needs attention (work:1)",
            "2     1h5m  make failed (XTerm; exit status 2 after 14s)",
            "3       3d  Emacs");
  }

  @Test
  void bellFromAfterTheClockWasSetBackHasNoAge() {
    agentWith(entry(MAKE_FAILED, Duration.ofHours(-1)));

    assertThat(bellctl("waiting").out()).startsWith("1       0s  make failed");
  }

  @Test
  void jsonHasTheKeysOfHistoryAndAState() {
    HistoryEntry.Builder entry = entry(MAKE_FAILED, Duration.ZERO).setState("failed");
    agentWith(entry).answers(ControlGrpc.getHistoryMethod(), entry);

    assertThat(bellctl("waiting", "--json").out())
        .isEqualTo(bellctl("history", "--json").out().replace("}", ",\"state\":\"failed\"}"));
  }

  @Test
  void lineSaysWhatIsWantedOrThatItIsWorking() {
    BellEvent.Builder claude =
        BellEvent.newBuilder().setCommand("claude").setDir("api").setPlace("work:1");
    agentWith(
        entry(claude.clone().setKind("attention"), Duration.ofHours(1))
            .setWants("wants to run Bash"),
        entry(claude, Duration.ofHours(2)).setState("working"));

    assertThat(bellctl("waiting", "--all").lines())
        .containsExactly(
            "1       1h  claude needs attention in api (wants to run Bash; work:1)",
            "2       2h  claude working in api (work:1)");
  }

  @ParameterizedTest
  @CsvSource({"dismiss, 0, false", "dismiss 3, 3, false", "dismiss --all, 0, true"})
  void dismissAsksForThoseLines(String line, int position, boolean all) {
    FakeDaemon agent = agent();

    bellctl(line.split(" "));

    assertThat(agent.received(DismissRequest.class))
        .containsExactly(DismissRequest.newBuilder().setPosition(position).setAll(all).build());
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "false, 1"})
  void focusFailsUnlessItArrives(boolean arrived, int status) {
    agent().answers(ControlGrpc.getFocusMethod(), FocusReply.newBuilder().setArrived(arrived));

    assertThat(bellctl("focus").status()).isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(strings = {"waiting", "focus", "dismiss"})
  void sounddAloneHasNoWaitingList(String command) {
    soundd();

    assertThat(bellctl(command))
        .isEqualTo(
            new BellctlRun(
                1,
                "",
                "bellctl: no agent is running for this user or display; run bellctl setup, or xbelld\n"));
  }

  @ParameterizedTest
  @CsvSource({"focus, 0", "focus 3, 3"})
  void focusAsksForThatLine(String line, int position) {
    FakeDaemon agent = agent();

    bellctl(line.split(" "));

    assertThat(agent.received(FocusRequest.class))
        .map(FocusRequest::getPosition)
        .containsExactly(position);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "first"})
  void focusRefusesWhatIsNoLinesNumber(String number) {
    assertThat(bellctl("focus", number).status()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "make, '', make",
    "make, attach to work, 'make: attach to work'",
    "'', nobody waits, nobody waits"
  })
  void focusSaysWhatIsLeftToDo(String who, String note, String line) {
    agent()
        .answers(ControlGrpc.getFocusMethod(), FocusReply.newBuilder().setWho(who).setNote(note));

    assertThat(bellctl("focus").lines()).containsExactly(line);
    assertThat(bellctl("focus", "--json").lines())
        .containsExactly("{\"who\":\"" + who + "\",\"note\":\"" + note + "\"}");
  }

  private FakeDaemon agentWith(HistoryEntry.Builder... entries) {
    WaitingReply.Builder reply = WaitingReply.newBuilder();
    List.of(entries).forEach(reply::addEntries);
    return agent().answers(ControlGrpc.getListWaitingMethod(), reply);
  }

  private static HistoryEntry.Builder entry(BellEvent.Builder bell, Duration age) {
    return HistoryEntry.newBuilder()
        .setBell(bell)
        .setUnixMillis(System.currentTimeMillis() - age.toMillis());
  }
}
