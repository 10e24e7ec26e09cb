package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.CodingAgents;
import belfry.rig.CodingAgents.Window;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The real Claude Code and Codex, with the hooks that setup gives them and a real agent. Each start
 * takes seconds, so a case takes one session through several turns.
 */
@Tag("slow")
class CodingAgentRunsIT extends EndToEnd {
  private CodingAgents programs;

  @BeforeEach
  void start() {
    rig.xbelld("-nodisplay", "-output", "null");
    programs = new CodingAgents(rig);
  }

  @ParameterizedTest
  @CsvSource({"claude,''", "codex,--no-daemon"})
  void eachTurnRingsOnceForWhatHappened(String name, String argument) {
    Window window = programs.start(name, argument);

    window.prompt("DO_say");
    awaitJobs("done " + window.place());

    window.prompt("DO_touch");
    assertThat(awaitJobs("attention " + window.place()).toString()).contains("wants to run Bash");
    window.await("1. Yes");
    window.press("Enter");
    awaitJobs("done " + window.place());

    window.prompt("DO_ask");
    assertThat(awaitJobs("attention " + window.place()).toString()).contains("asks a question");
    window.await("Which?");
    window.press("Escape");
    awaitJobs();

    window.prompt("DO_fail");
    awaitJobs("failed " + window.place());

    window.prompt("DO_serve");
    awaitJobs("done " + window.place());

    window.prompt("DO_say again");
    entry(7);
    assertThat(history())
        .allSatisfy(bell -> assertThat(fields(bell, "command", "dir")).containsExactly(name, "app"))
        .extracting(bell -> bell.get("kind").getAsString())
        .containsExactly("done", "attention", "done", "attention", "failed", "done", "done");
  }

  @ParameterizedTest
  @CsvSource({"claude,claude -p", "codex,codex exec --dangerously-bypass-hook-trust"})
  void headlessRunRingsOnlyItsFailure(String name, String command) {
    Window window = programs.run(command + " DO_say; " + command + " DO_fail");

    awaitJobs("failed " + window.place());
    entry(1);
    assertThat(history())
        .extracting(bell -> fields(bell, "command", "kind"))
        .containsExactly(List.of(name, "failed"));
  }

  @Test
  void doctorKnowsWhetherCodexTrustsItsHooks() {
    assertThat(rig.start("bellctl", "doctor").fullOutput()).contains("FAIL  Codex does not run");
    programs.start("codex", "--no-daemon");
    Await.until(
        "the trust to be stored",
        () -> rig.start("bellctl", "doctor").fullOutput().contains("ok    Codex trusts"));
  }

  @Test
  void runThatClaudeStartsAsAToolIsSilent() {
    Window window = programs.start("claude");
    window.prompt("DO_nest");

    awaitJobs("done " + window.place());
    entry(1);
    assertThat(history()).hasSize(1);
  }

  /** Here Codex has its shared server. */
  @ParameterizedTest
  @CsvSource({"claude", "codex"})
  void twoSessionsInOneDirectoryAreTwoJobs(String name) {
    Window first = programs.start(name);
    first.prompt("DO_ask");
    awaitJobs("attention " + first.place());

    Window second = programs.start(name);
    second.prompt("DO_say");
    awaitJobs("attention " + first.place(), "done " + second.place());
  }

  /** Each is a state and a place. */
  private List<JsonObject> awaitJobs(String... expected) {
    AtomicReference<List<JsonObject>> jobs = new AtomicReference<>();
    Await.until(
        () -> List.of(expected) + ", not " + jobs.get() + " after " + history(),
        () -> {
          Await.pace(500);
          jobs.set(json(rig.run("bellctl", "waiting", "--all", "--json")));
          return jobs.get().stream()
              .map(job -> String.join(" ", fields(job, "state", "place")))
              .toList()
              .equals(List.of(expected));
        });
    return jobs.get();
  }
}
