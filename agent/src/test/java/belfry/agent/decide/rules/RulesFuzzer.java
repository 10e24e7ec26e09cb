package belfry.agent.decide.rules;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeSituation;
import belfry.agent.bell.Bell;
import belfry.common.Failure;
import belfry.common.Text;
import java.util.List;

/** Any file either gives rules that can be used, or a fault with its place. */
public final class RulesFuzzer {
  private RulesFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Rules rules;
    try {
      rules = Rules.parse(Text.decode(input), "f", warning -> {});
    } catch (Failure fault) {
      assertThat(fault.getMessage()).matches("(?s)f:\\d+:\\d+: expected .*");
      return;
    }
    Bell bell = RulesTest.bell("name", "Class", "title");
    for (Action action :
        rules.match(bell, new FakeSituation("")).map(Rule::actions).orElse(List.of())) {
      if (action instanceof Action.Shell shell) {
        assertThat(ShellCommand.of(shell.command(), Variables.of(bell)).script())
            .doesNotContain("\0");
      }
    }
  }
}
