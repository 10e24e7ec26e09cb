package belfry.agent.jobs.view;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.act.Notifier;
import belfry.agent.jobs.JobSteps;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StaleCuesTest implements Notifier {
  private final List<String> takenBack = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "ask, SEEN, ''",
    "ask, KEY, notification sound",
    "ask, done, notification sound",
    "done, SEEN, notification",
    "done, done, ''",
    "claude/sub.ask done, claude/sub.stop, notification sound"
  })
  void cuesGoWhenTheirNoticeDoes(String first, String then, String expected) {
    JobSteps steps = new JobSteps();
    steps.board.follow(new StaleCues(this, bell -> takenBack.add("sound"))::follow);
    steps.take(first).take(then);
    assertThat(String.join(" ", takenBack)).isEqualTo(expected);
  }

  @Override
  public boolean show(String key, Notification notification) {
    throw new AssertionError("nothing is shown here");
  }

  @Override
  public void close(String key) {
    takenBack.add("notification");
  }
}
