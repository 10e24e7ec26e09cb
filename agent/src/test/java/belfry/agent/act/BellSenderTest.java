package belfry.agent.act;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.FakeSituation;
import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Work;
import belfry.agent.decide.Decision;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BellSenderTest {
  private final FakeTime time = new FakeTime();
  private final BellLog log = new BellLog(time);
  private final List<BellEvent> sent = new ArrayList<>();
  private final List<Fate> replies = new ArrayList<>();
  private Fate answer = Fate.FATE_NO_OUTPUT;
  private final BellSender sender =
      new BellSender(
          (bell, reply) -> {
            sent.add(bell);
            reply.accept(BellSink.outcome(bell, answer));
          },
          (bell, outcome) -> log.record("seat", bell, outcome),
          Hello.getDefaultInstance(),
          () -> 1,
          time,
          time);

  private final Bell beep = Examples.failedBuild().about(Work.NONE);

  /** The end of a command, with no kind. */
  private final Bell news =
      beep.reportedAs(HookReport.newBuilder().setCause(HookReport.Cause.CAUSE_SHELL_HOOK).build());

  @Test
  void beepIsSentOnce() {
    send(beep);
    assertThat(replies).containsExactly(Fate.FATE_NO_OUTPUT);
    assertThat(time.timers()).isZero();
  }

  @Test
  void onlyTheFinalFateOfNewsIsTold() {
    send(news);
    answer = Fate.FATE_PLAYED;
    time.pass(1000);
    assertThat(replies).containsExactly(Fate.FATE_PLAYED);
    assertThat(log.history()).map(entry -> entry.getOutcome().getFate()).isEqualTo(replies);
  }

  @Test
  void withdrawnNewsIsNotSentAgain() {
    send(news);
    sender.withdraw(news);
    time.pass(1000);
    assertThat(sent).hasSize(1);
  }

  @Test
  void withdrawingAnotherBellChangesNothing() {
    send(news);
    sender.withdraw(news.again(news.stamp().nanos() + 1, ""));
    time.pass(1000);
    assertThat(sent).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "FATE_SILENT, true",
    "FATE_IN_CALL, false",
    "FATE_UNDELIVERED, false",
    "FATE_NO_OUTPUT, false"
  })
  void oneRehearsalTellsWhetherNewsCouldBeHeard(Fate fate, boolean audible) {
    List<Boolean> answers = new ArrayList<>();
    answer = fate;
    sender.askIfAudible(answers::add);
    time.pass(1000);
    assertThat(answers).containsExactly(audible);
    assertThat(sent).singleElement().matches(BellEvent::getRehearsal);
    assertThat(log.history()).isEmpty();
  }

  private void send(Bell bell) {
    Policy policy = Examples.configuration("", "").policy();
    Plan plan = Decision.plan(bell, policy, new FakeSituation(""));
    ActionRecord record = new ActionRecord(plan);
    record.finish();
    BellEvent message = sender.message(bell, policy, plan.sounds().get(0));
    sender.send(message, false, record, outcome -> replies.add(outcome.getFate()));
  }
}
