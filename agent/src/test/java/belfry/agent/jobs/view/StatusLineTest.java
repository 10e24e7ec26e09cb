package belfry.agent.jobs.view;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.jobs.JobSteps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusLineTest {
  private final JobSteps steps = new JobSteps();

  @Test
  void lineCountsWhatItLeavesOut() {
    steps.take("n1.passes n2.passes n3.passes n4.passes n5.passes n6.prompt");
    assertThat(StatusLine.of(steps.board.jobs().waiting()))
        .isEqualTo("n5 done in api, n4 done in api, n3 done in api, +2");
  }

  @ParameterizedTest
  @CsvSource({
    "#(rm)#[x], __rm___x_",
    "<b>&, _b__",
    "%{A:x:}, __A_x__",
    "'a\nb', a_b",
    "g++ \u00e9\u65e5, g++ \u00e9\u65e5",
    "abcdefghijklmnopqrstuvwxyz, abcdefghijklmnopqrstuvwx"
  })
  void lineHoldsNoMarkup(String name, String shown) {
    steps.board.take(steps.bell(name, "fails"), ring -> {});
    assertThat(StatusLine.of(steps.board.jobs().waiting())).isEqualTo(shown + " failed in api");
  }
}
