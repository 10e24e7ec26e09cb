package belfry.agent.jobs.watch;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.jobs.JobEvent;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApproachTest {
  /** A step is a pause in milliseconds, a read, or a look that finds that nearness. */
  @ParameterizedTest
  @CsvSource({
    "ELSEWHERE IN_VIEW 1000 IN_VIEW, SEEN",
    "ELSEWHERE IN_VIEW 500 IN_VIEW, ''",
    "ELSEWHERE IN_VIEW 500 ELSEWHERE 500 IN_VIEW, ''",
    "ELSEWHERE ON_SHOW 1000 ON_SHOW, SEEN",
    "ON_SHOW 5000 ON_SHOW, ''",
    "ELSEWHERE 1000 read ELSEWHERE, KEY",
    "ELSEWHERE 100 read ELSEWHERE, ''",
    "ELSEWHERE 1000 read 30 IN_VIEW, ''",
    "ELSEWHERE 1000 IN_VIEW 20 read IN_VIEW, ''",
    "ELSEWHERE 1000 read IN_VIEW 500 read IN_VIEW, KEY",
    "IN_VIEW 900 read 30 ELSEWHERE, ''"
  })
  void lastLookShowsWhatTheUserDid(String steps, String expected) {
    long now = 0;
    Approach approach = new Approach(now);
    Optional<JobEvent.What> done = Optional.empty();
    for (String step : steps.split(" ")) {
      if (step.matches("\\d+")) {
        now += Long.parseLong(step);
      } else if (step.equals("read")) {
        approach.read(now);
      } else {
        done =
            approach.look(
                new Approach.Look(Approach.Nearness.valueOf(step), List.of(), false), now);
      }
    }
    assertThat(done.map(Enum::name).orElse("")).isEqualTo(expected);
  }
}
