package belfry.agent.checks;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.desktop.Desktop;
import belfry.v1.Finding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DesktopNeedsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -urgent | Bell(class=a) silence                       | 0
          ''      | Bell(away=5m) say  Bell(away=30s) notify    | 30000
          +typing | Bell(away=5m) say                           | 250
          ''      | Bell(away=900d) say                         | 2147483647
          """)
  void compositorIsAskedOnlyForThePausesThatMatter(String flags, String rules, int millis) {
    assertThat(new DesktopNeeds(Examples.configuration(flags, rules)).shortestPauseMillis())
        .isEqualTo(millis);
  }

  @Test
  void eachFlagAndRuleThatCannotWorkIsNamed() {
    DesktopNeeds needs =
        new DesktopNeeds(Examples.configuration("-unfocused -speak", "\nBell(away=5m) flash"));
    assertThat(needs.unmetBy(Desktop.NONE))
        .extracting(Finding::getProblem)
        .containsExactly(
            "-unfocused cannot work with no display",
            "f:2: away= cannot work with no display",
            "f:2: flash cannot work with no display");
  }
}
