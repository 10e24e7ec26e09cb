package belfry.agent.config;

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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Bell() flash                            | sed -i --follow-symlinks '1s/^/# /' f
          Bell(a) say¶Bell() flash # why¶Bell(b)  | sed -i --follow-symlinks '2s/^/# /' f
          Bell() flash say "a\\nb"                | sed -i --follow-symlinks '1s/^/# /' f
          Bell()¶flash                            | ${EDITOR:-vi} f
          Bell() flash say "a¶b"                  | ${EDITOR:-vi} f
          Bell() flash Bell(b) silence            | ${EDITOR:-vi} f
          soundDir=x Bell() flash                 | ${EDITOR:-vi} f
          Bell(a) say "a¶b" Bell() flash          | ${EDITOR:-vi} f
          """)
  void cureCommentsOutOnlyALineThatIsExactlyTheRule(String rules, String cure) {
    DesktopNeeds needs = new DesktopNeeds(Examples.configuration("", rules.replace('¶', '\n')));
    assertThat(needs.unmetBy(Desktop.NONE))
        .singleElement()
        .satisfies(finding -> assertThat(finding.getRemedy()).startsWith(cure + " && "));
  }

  @Test
  void eachUnmetNeedIsNamed() {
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
