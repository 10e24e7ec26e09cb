package belfry.agent.speaker.link;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.common.bell.JobList;
import belfry.v1.BellEvent;
import belfry.v1.ListedJob;
import java.util.List;
import org.junit.jupiter.api.Test;

class JobUpdatesTest {
  private final FakeTime time = new FakeTime();
  private final JobUpdates updates = new JobUpdates(time);

  @Test
  void onlyChangesAreSentAndEndsComeFirst() {
    updates.toReach(List.of(job(1, "a"), job(2, "b"), job(3, "c")));
    assertThat(updates.toReach(List.of(job(4, "d"), job(2, "moved"), job(3, "c"))))
        .extracting(update -> update.hasJob() ? update.getJob().getId() : -update.getEndedJob())
        .containsExactly(-1L, 4L, 2L);
  }

  @Test
  void jobLeavesWithItsAgeAndNotOurClock() {
    ListedJob job = job(1, "a").toBuilder().setUnixMillis(time.epochMillis()).build();
    time.pass(700);
    ListedJob sent = updates.toReach(List.of(job)).get(0).getJob();
    assertThat(List.of(sent.getAgeMillis(), sent.getUnixMillis())).containsExactly(700L, 0L);
  }

  @Test
  void oversizedJobIsNotSent() {
    assertThat(updates.toReach(List.of(job(1, "x".repeat(JobList.MAX_BYTES))))).isEmpty();
  }

  private static ListedJob job(long id, String place) {
    return ListedJob.newBuilder().setId(id).setBell(BellEvent.newBuilder().setPlace(place)).build();
  }
}
