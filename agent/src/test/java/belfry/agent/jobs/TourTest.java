package belfry.agent.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TourTest {
  private final JobSteps steps = new JobSteps().take("c.fails b.ask a.ask");
  private final Tour tour = new Tour(steps.time);

  @Test
  void repeatedFocusGoesRoundThemAll() {
    assertThat(Stream.generate(this::next).limit(4)).containsExactly("a", "b", "c", "a");
  }

  @Test
  void newQuestionComesNext() {
    next();
    steps.take("d.ask");
    assertThat(next()).isEqualTo("d");
  }

  @Test
  void afterAPauseTheMostUrgentComesFirstAgain() {
    next();
    steps.take("60000");
    assertThat(next()).isEqualTo("a");
  }

  private String next() {
    return tour.next(steps.board.jobs().waiting()).bell().work().command();
  }
}
