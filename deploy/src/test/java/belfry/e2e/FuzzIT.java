package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A short, seeded run of Jazzer on each parser of outside input. */
@Tag("slow")
class FuzzIT extends EndToEnd {
  @ParameterizedTest
  @CsvSource({
    "soundd,belfry.soundd.esd.EsdFuzzer,20000",
    "agent,belfry.agent.decide.rules.RulesFuzzer,20000",
    "agent,belfry.agent.decide.rules.ShellFuzzer,2000"
  })
  void findsNothing(String module, String target, int runs) throws IOException {
    String classes =
        Files.readString(Path.of("target/test.classpath"))
            + ":"
            + Path.of("..", module, "target/test-classes").toAbsolutePath();
    String output =
        rig.start(
                System.getProperty("java.home") + "/bin/java",
                "-cp",
                classes,
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target,
                "--instrumentation_includes=belfry." + module + ".**",
                "-runs=" + runs,
                "-seed=1",
                "-max_len=1024",
                "-timeout=20")
            .succeedEventually();
    assertThat(output).contains("Done " + runs + " runs");
  }
}
