package belfry.agent.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellCommandTest {
  private static final List<String> PIECES =
      List.of(
          "'",
          "\"",
          "`",
          "\\",
          "$(echo ran)",
          "${HOME}",
          "; echo ran",
          "\n",
          " ",
          "*",
          "#",
          ")",
          "|",
          "&",
          "-n",
          "%s",
          "1");

  @Test
  void textStaysTextHoweverItIsQuoted() throws Exception {
    Random random = new Random(1);
    for (int round = 0; round < 150; round++) {
      ShellFuzzer.fuzzerTestOneInput(
          random
              .ints(6, 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining())
              .getBytes(UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sh -c 'echo $n'",
        "/bin/sh -e -c \"echo $n\"",
        "eval echo $n",
        "echo echo $n | sh"
      })
  void textForASecondShellLosesItsSigns(String template) throws Exception {
    assertThat(ShellFuzzer.run(template, "a;echo ran")).isEqualTo("a_echo_ran\n");
  }

  @Test
  void theShellsOwnDollarsAreLeftToIt() throws Exception {
    assertThat(ShellFuzzer.run("X=1; n=2; echo $X ${n} $$n $(echo 3) $(($v + 1)) \"$$$n\"", "X"))
        .isEqualTo("1 2 2 3 51 $X\n");
  }
}
