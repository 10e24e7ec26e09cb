package belfry.agent.jobs.view;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Bell;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.JobSteps;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reminders, and the one bell that makes up for unheard news. */
class RingingAgainTest {
  private final JobSteps steps = new JobSteps();
  private final List<String> reminded = new ArrayList<>();
  private final List<String> caughtUp = new ArrayList<>();
  private long remindSeconds = 60;
  private Fate fate = Fate.FATE_PLAYED;
  private final Reminders reminders =
      new Reminders(steps.board, () -> remindSeconds, speaker(reminded), steps.time);

  @BeforeEach
  void follow() {
    steps.board.follow(reminders::follow);
    steps.board.follow(
        new CatchUp(
                steps.board,
                next -> next.accept(fate == Fate.FATE_PLAYED),
                speaker(caughtUp),
                steps.time)
            ::follow);
  }

  @Test
  void questionThatWasGlancedAtIsRemindedOfThreeTimes() {
    steps.take("ask SEEN");
    passMinutes(10);
    assertThat(reminded).containsExactly("claude", "claude", "claude");
    assertThat(steps.time.timers()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"make.fails", "ask KEY"})
  void nothingElseIsRemindedOf(String events) {
    steps.take(events);
    passMinutes(2);
    assertThat(reminded).isEmpty();
    assertThat(steps.time.timers()).isZero();
  }

  @Test
  void reloadRetimesThoseWhoWait() {
    remindSeconds = 0;
    steps.take("ask");
    remindSeconds = 5;
    reminders.follow(steps.board.jobs());
    steps.take("5000");
    assertThat(reminded).containsExactly("claude");
  }

  @Test
  void callUsesUpNoReminder() {
    steps.take("ask");
    fate = Fate.FATE_IN_CALL;
    passMinutes(10);
    reminded.clear();
    fate = Fate.FATE_PLAYED;
    passMinutes(10);
    assertThat(reminded).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "FATE_IN_CALL, '', make",
    "FATE_MUTED, -dnd, make",
    "FATE_UNDELIVERED, '', make",
    "FATE_MUTED, '', ''",
    "FATE_QUIET_HOURS, '', ''",
    "FATE_PLAYED, '', ''"
  })
  void mostUrgentUnheardNewsSoundsOnceItCan(Fate first, String decidedBy, String expected) {
    fate = Fate.FATE_NO_OUTPUT;
    steps.take("lint.passes make.fails test.passes");
    BellOutcome outcome = BellOutcome.newBuilder().setFate(first).setDecidedBy(decidedBy).build();
    for (Job job : steps.board.jobs().all()) {
      steps.board.apply(new JobEvent.Sounded(job.bell().stamp(), outcome));
    }
    passMinutes(3);
    assertThat(caughtUp).isEmpty();
    fate = Fate.FATE_PLAYED;
    passMinutes(3);
    assertThat(String.join(" ", caughtUp)).isEqualTo(expected);
    assertThat(steps.time.timers()).isZero();
  }

  private void passMinutes(int minutes) {
    for (int minute = 0; minute < minutes; minute++) {
      steps.take("60000 100");
    }
  }

  private BiConsumer<Bell, Consumer<BellOutcome>> speaker(List<String> heard) {
    return (bell, reply) -> {
      heard.add(bell.work().command());
      reply.accept(BellOutcome.newBuilder().setFate(fate).build());
    };
  }
}
