package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.RingRecorder;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What the hook makes of a whole turn, where an event alone does not tell. Scripts stand for the
 * coding agents, and write records of the shape that the releases in docs/agents.md wrote.
 */
@Tag("slow")
class CodingAgentTurnsIT extends EndToEnd {
  /**
   * Whatever a hook leaves running keeps descriptor 12, by which a test sees the last of it end. A
   * script that sends an event's output to the FIFO "held" goes on once the hook has returned, and
   * its {@code wait} outlasts what the hook left running.
   */
  private static final String VERBS =
      """
      #!/bin/bash
      log=$HOME/.copilot/session-state/s/events.jsonl
      mkdir -p "${log%/*}" ~/.claude/sessions
      : >"$log"
      event() {
        echo '{"session_id":"s","turn_id":"t","transcript_path":"'"$log"'","hook_event_name":"'"$1"'"'"${2:+,$2}}" |
          belfry-ring --hook "${0##*/}" 12>&1
      }
      record() { echo "$1" >>"$log"; }
      codex_record() { record '{"type":"event_msg","payload":{"type":"'"$1"'"'"${2:+,$2}}}"; }
      status() { echo '{"status":"'"$1"'"}' >~/.claude/sessions/$$.json; }
      await_test() { read -r _; }
      """;

  private static final String CODEX_ERROR =
      "codex_record task_complete '\"turn_id\":\"t\",\"error\":{\"message\":\"secret\"}'\n";
  private static final String GEMINI_PROMPT =
      "event BeforeAgent; record '{\"type\":\"user\",\"content\":[{\"text\":\"go\"}]}'\n";

  private final RingRecorder agent = RingRecorder.asAgent(rig);

  @Alone
  @Test
  void codexsErrorIsFoundInItsTranscript() {
    start("codex", "event UserPromptSubmit\n" + CODEX_ERROR + "await_test");
    assertThat(next(2)).containsExactly("prompt", "news failed");
  }

  @Test
  void errorOfAnotherTurnOrInAReplyIsNone() {
    start(
        "codex",
        """
        codex_record task_complete '"turn_id":"earlier","error":{}'
        event PostToolUse
        codex_record task_complete '"turn_id":"t","last_agent_message":"\\"error\\":{"'
        await_test""");
    assertThat(next(2)).containsExactly("tool-end", "quiet-end");
  }

  @Test
  void watchEndsWithTheCodingAgent() {
    assertThat(all("codex", "event UserPromptSubmit")).containsExactly("prompt");
  }

  @Test
  void farMachineTellsOfACodingAgentThatHasDied() {
    rig.write(".local/state/belfry/kept/.none", "");
    assertThat(all("codex", "event UserPromptSubmit")).containsExactly("prompt", "session-end");
  }

  @Test
  void watchEndsWithTheSession() {
    String turn = "mkfifo held; cat held & event UserPromptSubmit >held; event SessionEnd; wait";
    assertThat(all("codex", turn)).containsExactlyInAnyOrder("prompt", "session-end");
  }

  @Test
  void errorRingsOnceThoughEachEventBeganAWatch() {
    assertThat(all("codex", "event UserPromptSubmit; event PostToolUse\n" + CODEX_ERROR))
        .containsOnlyOnce("news failed");
  }

  @Test
  void notifyBesideTheHooksIsSilent() {
    String notify =
        "belfry-ring --hook codex '{\"type\":\"agent-turn-complete\",\"thread-id\":\"s\"}'";
    assertThat(all("codex", "event Stop; " + notify + " 12>&1")).containsExactly("news done");
  }

  @Test
  void permissionThatCodexsReviewerSettlesIsSilent() {
    Child codex =
        start(
            "codex",
            """
            record '{"type":"turn_context","payload":{"approvals_reviewer":"auto_review"}}'
            codex_record function_call '"call_id":"c"'
            mkfifo held; cat held & event PermissionRequest >held
            sleep 1.5
            codex_record function_call_output '"call_id":"c"'
            wait""");
    assertThat(restOf(codex)).isEmpty();
  }

  @Test
  void claudesInterruptEndsItsWork() {
    start("claude", "status busy; event UserPromptSubmit; status idle; await_test");
    assertThat(next(2)).containsExactly("prompt", "quiet-end");
  }

  @ParameterizedTest
  @CsvSource({"waiting,true", "busy,false"})
  void claudesPermissionRingsOnlyIfItsPromptIsShown(String status, boolean rings) {
    List<String> told = all("claude", "status " + status + "; event PermissionRequest");
    assertThat(told.contains("news attention wants a permission")).isEqualTo(rings);
  }

  @Alone
  @Test
  void stopThatAnotherHookUndoesIsSilent() {
    Child claude = start("claude", "status busy; event Stop; event PostToolUse; await_test");
    assertThat(next(1)).containsExactly("tool-end");
    claude.send("");
    assertThat(restOf(claude)).isEmpty();
  }

  @Alone
  @Test
  void permissionAfterAStopThatWasUndoneIsNoDone() {
    String turn = "status busy; event Stop; status waiting; event PermissionRequest; await_test";
    Child claude = start("claude", turn);
    assertThat(next(2))
        .containsExactly("may-ask wants a permission", "news attention wants a permission");
    claude.send("");
    assertThat(restOf(claude)).isEmpty();
  }

  /** Each of the hook's seconds passes at once here, and is counted. */
  @ParameterizedTest
  @CsvSource({"function_call,tool-end", "reasoning,news done"})
  void stopWithNoEndRingsAfterAMinuteUnlessAToolIsOpen(String record, String told) {
    script("quick/sleep", "[ $1 = 1 ] || exec /bin/sleep $1; echo >>~/seconds");
    start(
        "codex",
        """
        codex_record task_started '"turn_id":"t"'
        codex_record %s '"call_id":"c"'
        mkfifo held; touch seconds
        { cat held; seq 70 >>seconds; } &
        until [ $(wc -l <seconds) -ge 70 ]; do sleep 0.1; done &
        sleep 0.2
        PATH=~/quick:$PATH event Stop >held
        wait $!
        event PostToolUse"""
            .formatted(record));
    assertThat(next(1)).containsExactly(told);
  }

  @Test
  void slowHookOfAnEarlierEventLosesNoDone() {
    Child claude =
        start(
            "claude",
            """
            status busy; mkfifo slow; exec 7<>slow
            echo '{"session_id":"s","hook_event_name":"PostToolUse"}' >&7
            belfry-ring --hook claude <slow 7>&-
            event Stop 7>&-
            exec 7>&-
            await_test; status idle; await_test""");
    assertThat(next(1)).containsExactly("tool-end");
    claude.send("");
    assertThat(next(1)).containsExactly("news done");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      error  | some text          | news failed
      gemini | [no response text] | news done
      """)
  void geminisLastRecordSaysHowItsTurnEnded(String type, String reply, String told) {
    String end = "record '{\"type\":\"%s\"}'; event AfterAgent '\"prompt_response\":\"%s\"'";
    assertThat(all("gemini", GEMINI_PROMPT + end.formatted(type, reply)))
        .containsExactlyInAnyOrder("prompt", told);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      event Stop                         | news done
      record '{"type":"session.error"}'  | news failed
      record '{"type":"abort"}'          | quiet-end
      """)
  void copilotsErrorIsJudgedByWhatFollows(String then, String told) {
    start("copilot", "event ErrorOccurred; " + then + "; await_test");
    assertThat(next(1)).containsExactly(told);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      claude  | CLAUDE_CODE_ENTRYPOINT=sdk-cli | -p | event UserPromptSubmit; event Stop |
      claude  | CLAUDE_CODE_ENTRYPOINT=sdk-cli | -p | event PermissionRequest; event StopFailure | news failed
      claude  | CLAUDE_CODE_ENTRYPOINT=sdk-cli CLAUDECODE=1 | -p | event StopFailure |
      claude  | BELFRY_IGNORE=claude | | event StopFailure |
      codex   | A=1 | exec | event Stop |
      codex   | A=1 | -p review | event Stop | news done
      gemini  | A=1 | -p | event BeforeAgent; event AfterAgent; event SessionEnd; sleep 1 |
      gemini  | A=1 | -p | event BeforeAgent; event SessionEnd; event SessionEnd; sleep 1 | news failed
      copilot | A=1 | --prompt=go | event Stop |
      """)
  void runThatNobodyWatchesRingsOnlyItsOwnFailure(
      String name, String variables, String arguments, String events, String told) {
    Child run =
        launch(name, events, variables + " ./" + name + " " + (arguments == null ? "" : arguments));
    assertThat(restOf(run)).isEqualTo(told == null ? List.of() : List.of(told));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ContextOverflowError busy compacted busy idle | news done
      ContextOverflowError busy idle                | news failed
      APIError idle idle                            | news failed
      MessageAbortedError idle idle                 | quiet-end
      """)
  void opencodesPluginJudgesAnErrorWhenTheSessionIsIdle(String steps, String told) {
    rig.run("bellctl", "setup", "--yes", "opencode");
    rig.run("cp", ".config/opencode/plugins/belfry.js", "plugin.mjs");
    rig.write(
        "drive.mjs",
        """
        import { Belfry } from "./plugin.mjs";
        const plugin = await Belfry({ directory: "/" });
        for (const step of process.argv.slice(2)) {
          const type = step === "busy" ? "status" : step.endsWith("Error") ? "error" : step;
          const properties = { sessionID: "s", status: { type: step }, error: { name: step } };
          await plugin.event({ event: { type: "session." + type, properties } });
        }""");
    rig.run("sh", "-c", "node drive.mjs busy " + steps);
    assertThat(next(2)).containsExactlyInAnyOrder("prompt", told);
  }

  private Child start(String name, String turn) {
    return launch(name, turn, "./" + name);
  }

  private Child launch(String name, String turn, String line) {
    assertThat(rig.write(name, VERBS + turn + "\ntrue\n").toFile().setExecutable(true)).isTrue();
    return rig.start("sh", "-c", line + " | cat; belfry-ring --command last");
  }

  private List<String> all(String name, String turn) {
    return restOf(start(name, turn));
  }

  private List<String> restOf(Child run) {
    run.succeed();
    List<String> told = new ArrayList<>();
    for (HookReport bell = agent.next(); !bell.getCommand().equals("last"); bell = agent.next()) {
      told.add(CodingAgentEventsIT.inWords(bell));
    }
    return told;
  }

  private List<String> next(int count) {
    List<String> told = new ArrayList<>();
    while (told.size() < count) {
      told.add(CodingAgentEventsIT.inWords(agent.next()));
    }
    return told;
  }
}
