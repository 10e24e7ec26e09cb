package belfry.agent.jobs.view;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.act.BellSender;
import belfry.agent.bell.AllowList;
import belfry.agent.jobs.JobSteps;
import belfry.v1.BellEvent;
import belfry.v1.ListedJob;
import org.junit.jupiter.api.Test;

class SharedJobsTest {
  private final JobSteps steps = new JobSteps();

  @Test
  void dismissalEndsOnlyTheJobThatWasShown() {
    SharedJobs shown = share("ask make.fails");
    shown.dismiss("", shown.jobs().get(0).getId());
    assertThat(steps.take("1").listed()).isEqualTo("make failed");
  }

  @Test
  void dismissalSparesAQuestionThatHasComeSince() {
    SharedJobs shown = share("failed");
    steps.take("prompt ask");
    shown.dismiss("", shown.jobs().get(0).getId());
    assertThat(steps.take("1").listed()).isEqualTo("claude attention");
  }

  @Test
  void withoutTitlesAJobLeavesWithNoProjectOrQuestion() {
    ListedJob own = share("ask:secret").jobs().get(0);
    assertThat(AllowList.job(own, true).toString()).contains("secret", "api");
    assertThat(AllowList.job(own, false).toString())
        .contains("claude", "is_brief")
        .doesNotContain("secret", "api");
  }

  private SharedJobs share(String events) {
    return new SharedJobs(
        steps.take(events).board,
        bell -> BellSender.describe(bell, BellEvent.newBuilder()).build(),
        steps.time);
  }
}
