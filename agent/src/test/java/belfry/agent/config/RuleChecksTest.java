package belfry.agent.config;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.common.Clock;
import belfry.common.bell.BellSink;
import belfry.v1.BellOutcome;
import belfry.v1.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a daemon whose only sound is "known". */
class RuleChecksTest {
  @TempDir Path directory;

  @Test
  void soundThatTheDaemonHasIsNoFault() {
    assertThat(problems("known", false)).isEmpty();
  }

  @Test
  void soundThatTheDaemonLacksIsNamed() {
    assertThat(problems("other", false)).containsExactly("f:1: there is no sound \"other\"");
  }

  @Test
  void fileIsNoFaultWhereTheDaemonIsEmbedded() throws IOException {
    assertThat(problems(Files.createFile(directory.resolve("a.wav")), true)).isEmpty();
  }

  @Test
  void fileThatASeparateDaemonCannotSeeIsNotCalledMissing() throws IOException {
    assertThat(problems(Files.createFile(directory.resolve("a.wav")), false))
        .containsExactly("f:1: the daemon gets only the name \"a.wav\", and has no such sound");
  }

  private static List<String> problems(Object sound, boolean embedded) {
    BellSink speaker =
        (bell, reply) ->
            reply.accept(
                BellOutcome.newBuilder().setSoundUnknown(!bell.getSound().equals("known")).build());
    return new RuleChecks(() -> 1, Clock.SYSTEM)
            .findings(
                Examples.configuration("", "Bell() sound \"" + sound + "\"").policy(),
                speaker,
                embedded)
            .stream()
            .map(Finding::getProblem)
            .toList();
  }
}
