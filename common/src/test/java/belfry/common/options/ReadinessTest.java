package belfry.common.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Failure;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Starts a JVM as the launcher does, since the word goes to an inherited descriptor. */
class ReadinessTest {
  @TempDir Path directory;

  /** A command that starts in the way that its argument names. */
  static final class Started {
    public static void main(String[] arguments) {
      Command.run("test", () -> start(arguments[0]));
    }

    private static int start(String how) {
      switch (how) {
        case "fail" -> throw Failure.usage("a bad flag");
        case "foreground" -> System.out.print(Readiness.askForForeground());
        default -> {
          Readiness.ready(how.equals("talkative"));
          System.out.print("later");
        }
      }
      return 7;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "quiet,0,''",
    "talkative,0,later",
    "fail,2,test: a bad flag",
    "foreground,foreground,true"
  })
  void launcherGetsExactlyOneWord(String how, String word, String output) throws Exception {
    Path told = directory.resolve("told");
    String java = Path.of(System.getProperty("java.home"), "bin/java").toString();
    String script =
        "exec \"$0\" -XX:TieredStopAtLevel=1 -Dbelfry.background=true \"$1\" \"$2\" 3>\"$3\" 2>&1";
    ProcessBuilder launcher =
        new ProcessBuilder("sh", "-c", script, java, Started.class.getName(), how, told.toString());
    launcher.environment().clear();
    launcher.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = launcher.start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    assertThat(told).hasContent(word);
    assertThat(printed.strip()).isEqualTo(output);
  }
}
