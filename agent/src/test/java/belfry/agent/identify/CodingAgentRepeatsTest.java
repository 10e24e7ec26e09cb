package belfry.agent.identify;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Tty;
import belfry.agent.bell.View;
import belfry.agent.bell.Work;
import belfry.common.bell.Kind;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodingAgentRepeatsTest {
  private final FakeTime time = new FakeTime();
  private final CodingAgentRepeats repeats = new CodingAgentRepeats(time);

  /** A step is a pause in milliseconds, or a word for what comes from tty 1. */
  @ParameterizedTest
  @CsvSource({
    "done bel, done",
    "bel 100 done, done",
    "bel 500 done, bel done",
    "done 60000 bel, done",
    "done 80000 bel, done bel",
    "done 5000 answer 5000 bel, done answer bel",
    "done 5000 vim, done vim",
    "done elsewhere, done elsewhere",
    "done nameless, done",
    "done 2000 nameless, done nameless",
    "attention 6000 again, attention",
    "attention attention, attention attention",
    "again, again",
    "attention 20000 again, attention again",
    "codexDone 2000 codexBel, codexDone",
    "codexDone 8000 codexBel, codexDone codexBel",
    "done 6000 again, done again",
    "attention answer again, attention answer again"
  })
  void eachPieceOfNewsRingsOnce(String steps, String passed) {
    List<String> heard = new ArrayList<>();
    for (String step : (steps + " 1000").split(" ")) {
      if (step.matches("\\d+")) {
        time.pass(Long.parseLong(step));
      } else {
        repeats.dropRepeat(
            bellOf(step), roleOf(step), bell -> bell.ifPresent(it -> heard.add(step)));
      }
    }
    assertThat(String.join(" ", heard)).isEqualTo(passed);
  }

  private Bell bellOf(String step) {
    int tty =
        switch (step) {
          case "elsewhere" -> 2;
          case "nameless" -> 0;
          default -> 1;
        };
    String command =
        switch (step) {
          case "vim" -> "vim";
          case "nameless" -> "";
          case "codexDone", "codexBel" -> "codex";
          default -> "claude";
        };
    Bell example = Examples.failedBuild().again(time.nanos(), "");
    return example.identified(
        example.program(),
        new Work(command, step.equals("again") ? Kind.ATTENTION : Kind.of(step), ""),
        Place.of(new View(7, true, Sight.ACTIVE)).onTty(new Tty(tty)));
  }

  private static Sender.Role roleOf(String step) {
    return switch (step) {
      case "done", "attention", "codexDone" -> Sender.Role.CODING_AGENT_HOOK;
      case "again" -> Sender.Role.CODING_AGENT_HOOK_AGAIN;
      case "answer" -> Sender.Role.ANSWER;
      default -> Sender.Role.OTHER;
    };
  }
}
