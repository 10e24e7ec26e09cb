package belfry.agent.decide.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
        "echo echo $n | sh",
        "bash --norc -c 'echo $n'",
        "echo echo $n | env sh",
        "{ echo echo $n; } | dash",
        "(echo echo $n)|\"s\"h",
        "S=sh; ${S} -c \"echo $n\"",
        "`echo sh` -c 'echo $n'",
        "X=$n; eval echo ${X}",
        "$(echo eval echo $n)",
        "sh <<E\necho $n\nE",
        "awk 'BEGIN { system(\"echo $n\") }'",
        "f() { eval echo ${1}; }; f $n",
        "true # '\nsh -c 'echo $n'",
        "2>/dev/null sh -c 'echo $n'",
        "timeout 9 sh -c 'echo $n'",
        "echo $n | xargs -I{} sh -c 'echo {}'",
        "for w in $n; do eval echo ${w}; done",
        "if true; then \\eval echo $n; fi"
      })
  void textLosesItsSignsWhereverItIsNotSeenToBeSafe(String template) throws Exception {
    assertThat(ShellFuzzer.run(template, "a;echo ran")).isEqualTo("a_echo_ran\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "notify-send \"Bell from $n\"",
        "myscript $n",
        "myscript --title=\"Bell from $n\" >/dev/null 2>&1 &",
        "echo \"$(date) $n\" >> ~/log",
        "[ $n = x ] || logger $n; xdotool key a",
        "printf %s $n | espeak-ng"
      })
  void commonFormsKeepExactText(String template) {
    assertThat(
            ShellCommand.of(new Template(template), Map.of("n", "it's a; b"))
                .environment()
                .values())
        .containsOnly("it's a; b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"echo $n>/dev/stdout", "sh -c 'echo $n>/dev/stdout'"})
  void numberIsNoDescriptor(String template) throws Exception {
    assertThat(ShellFuzzer.run(template, "2")).isEqualTo("2\n");
  }

  @Test
  void ownScriptGetsExactText(@TempDir Path directory) throws Exception {
    Path script = Files.writeString(directory.resolve("mine"), "#!/bin/sh\nprintf %s \"$2\"");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    assertThat(ShellFuzzer.run(script + " -c $n", "a; b")).isEqualTo("a; b");
  }

  @Test
  void linkToAShellIsNoOwnScript(@TempDir Path directory) throws Exception {
    assertThat(
            ShellFuzzer.run(
                Files.createSymbolicLink(directory.resolve("other"), Path.of("/bin/sh"))
                    + " -c 'echo $n'",
                "a; b"))
        .isEqualTo("a__b\n");
  }

  @Test
  void theShellsOwnDollarsAreLeftToIt() throws Exception {
    assertThat(ShellFuzzer.run("X=1; n=2; echo $X ${n} $$n $(echo 3) $(($v + 1)) \"$$$n\"", "X"))
        .isEqualTo("1 2 2 3 51 $X\n");
  }
}
