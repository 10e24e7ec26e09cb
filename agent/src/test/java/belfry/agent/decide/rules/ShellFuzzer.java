package belfry.agent.decide.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Any text comes out of a real shell as it went in, however the user quoted it. */
public final class ShellFuzzer {
  static final List<String> QUOTINGS =
      List.of(
          "$n",
          "\"$n\"",
          "'$n'",
          "\"\\$n\"",
          "\\$n",
          "''\"\"$(name)''",
          "\"$(printf %s $n)\"",
          "\"`printf %s '$n'`\"",
          "\"$(printf %s \"$n\")\"");

  private ShellFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    // ASCII, so that the JVM's locale plays no part; and a last letter, since $(...) eats newlines.
    String text = new String(input, ISO_8859_1).replaceAll("[^\\x01-\\x7f]", "") + "z";
    String script = QUOTINGS.stream().collect(Collectors.joining(" ", "printf '%s|' ", ""));
    assertThat(run(script, text)).isEqualTo((text + "|").repeat(QUOTINGS.size()));
  }

  static String run(String template, String name) throws Exception {
    ShellCommand command =
        ShellCommand.of(new Template(template), Map.of("n", name, "name", name, "v", "50"));
    ProcessBuilder shell =
        new ProcessBuilder("/bin/sh", "-c", command.script()).redirectErrorStream(true);
    shell.environment().putAll(command.environment());
    Process process = shell.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return output;
  }
}
