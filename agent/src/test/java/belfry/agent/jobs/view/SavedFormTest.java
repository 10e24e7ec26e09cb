package belfry.agent.jobs.view;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Pane;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.JobSteps;
import belfry.agent.jobs.State;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedFormTest {
  private final JobSteps steps = new JobSteps();

  @Test
  void jobComesBackWithItsPlaceAndItsNotices() {
    Pane pane = new Pane(List.of("tmux", "-S", "/a b"), 9, "$0", "@1", "%2");
    steps.places =
        place ->
            place
                .inside("tmux work:1")
                .inPane(Optional.of(pane))
                .inside("ssh tower")
                .onAFarMachine();
    Job job = steps.take("claude/sub.ask:Bash done").board.jobs().all().get(0);

    Job restored = SavedForm.restore(SavedForm.of(job));

    assertThat(restored.shown().epochMillis()).isEqualTo(job.shown().epochMillis());
    assertThat(restored.place()).isEqualTo(job.place());
    assertThat(restored.bell().work()).isEqualTo(job.bell().work());
    assertThat(restored.bell().jobKey()).isEqualTo(job.key());
    assertThat(restored.bell().wants()).isEqualTo("Bash");
    assertThat(restored.turn().state()).isEqualTo(State.DONE);
  }

  @ParameterizedTest
  @CsvSource({"FATE_UNSPECIFIED, true", "FATE_IN_CALL, true", "FATE_PLAYED, false"})
  void newsThatHadNotSoundedComesBackOwed(Fate fate, boolean isOwed) {
    Bell bell = steps.take("make.fails").board.jobs().all().get(0).bell();
    steps.board.apply(
        new JobEvent.Sounded(bell.stamp(), BellOutcome.newBuilder().setFate(fate).build()));
    Job restored = SavedForm.restore(SavedForm.of(steps.board.jobs().all().get(0)));
    assertThat(restored.shown().isOwed()).isEqualTo(isOwed);
  }
}
