package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What each event of a coding agent rings. The payloads have the shape of what the releases named
 * in docs/agents.md sent.
 */
@Tag("slow")
class CodingAgentEventsIT extends EndToEnd {
  private final RingRecorder agent = RingRecorder.asAgent(rig);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      claude   | news done | "hook_event_name":"Stop","stop_hook_active":false,"last_assistant_message":"ok","background_tasks":[],"session_crons":[]
      claude   | news done +1 | "hook_event_name":"Stop","background_tasks":[{"id":"b1","type":"shell","status":"running"}],"session_crons":[]
      claude   | news done +2 | "hook_event_name":"Stop","background_tasks":[{"id":"b1","type":"shell"},{"id":"b2","status":"completed"},{"id":"a1","type":"subagent"}]
      claude   | news done    | "hook_event_name":"Stop","background_tasks":[],"session_crons":[{"id":"c1","recurring":true,"prompt":"hi"}]
      claude   | news done +1 | "hook_event_name":"Stop","session_crons":[{"id":"c1","recurring":true},{"id":"c2","recurring":false}]
      claude   | news failed | "effort":{"level":"medium"},"hook_event_name":"StopFailure","error":"unknown"
      claude   | subagent quiet-end | "agent_id":"a1","agent_type":"general-purpose","hook_event_name":"StopFailure","error":"unknown"
      claude   | subagent quiet-end | "agent_id":"a1","hook_event_name":"SubagentStop","background_tasks":[]
      claude   |           | "hook_event_name":"SubagentStop"
      claude   | may-ask wants to run Bash | "hook_event_name":"PermissionRequest","tool_name":"Bash","tool_input":{"command":"touch a"},"permission_suggestions":[]
      claude   | subagent may-ask wants to run Bash | "agent_id":"a1","hook_event_name":"PermissionRequest","tool_name":"Bash"
      claude   | may-ask wants a permission | "hook_event_name":"PermissionRequest","tool_name":"rm -rf secret"
      claude   | may-ask has a plan to approve | "hook_event_name":"PermissionRequest","tool_name":"ExitPlanMode"
      claude   |           | "hook_event_name":"PreToolUse","tool_name":"AskUserQuestion","tool_input":{"questions":[{"question":"Which?"}]}
      claude   | news attention asks a question | "hook_event_name":"PermissionRequest","tool_name":"AskUserQuestion"
      claude   | news-again attention | "hook_event_name":"Notification","message":"Claude needs your permission","notification_type":"permission_prompt"
      claude   | news attention asks a question | "hook_event_name":"Notification","notification_type":"elicitation_dialog"
      claude   | news-again done | "hook_event_name":"Notification","notification_type":"idle_prompt"
      claude   |           | "hook_event_name":"Notification","notification_type":"auth_success"
      claude   | prompt    | "hook_event_name":"UserPromptSubmit","prompt":"go on"
      claude   | tool-end  | "hook_event_name":"UserPromptSubmit","prompt":"<task-notification>\\n<task-id>b1</task-id>"
      claude   | tool-end  | "hook_event_name":"PostToolUse","tool_name":"Bash","tool_response":{"stdout":""}
      claude   | subagent tool-end | "agent_id":"a1","hook_event_name":"PostToolUse","tool_name":"Bash"
      claude   | answer    | "hook_event_name":"ElicitationResult"
      claude   | session-end | "hook_event_name":"SessionEnd","reason":"prompt_input_exit"
      claude   |           | "hook_event_name":"AfterAgent"
      codex    | news done | "turn_id":"t","hook_event_name":"Stop","stop_hook_active":false,"last_assistant_message":null
      codex    | news attention wants to run Bash | "hook_event_name":"PermissionRequest","tool_name":"Bash","tool_input":{"description":"May I?"}
      codex    | news attention asks a question | "hook_event_name":"PreToolUse","tool_name":"request_user_input"
      codex    | subagent quiet-end | "hook_event_name":"SubagentStop","agent_id":"a1"
      codex    |           | "agent_id":"a1","hook_event_name":"UserPromptSubmit","prompt":"look"
      codex    | quiet-end | "hook_event_name":"Interrupt"
      codex    | news done | "type":"agent-turn-complete","client":"codex-tui","input-messages":["go"]
      codex    |           | "type":"agent-turn-complete","client":"codex_exec","input-messages":["go"]
      codex    |           | "type":"agent-turn-complete","client":"codex-tui","input-messages":["Generate a concise, single-line task title of"]
      gemini   | news done | "hook_event_name":"AfterAgent","prompt":"go","prompt_response":"ok","stop_hook_active":false
      gemini   | news failed | "hook_event_name":"AfterAgent","prompt":"go","prompt_response":"[no response text]"
      gemini   | news attention asks a question | "hook_event_name":"Notification","notification_type":"ToolPermission","details":{"type":"ask_user"}
      gemini   | news attention wants to run a command | "hook_event_name":"Notification","notification_type":"ToolPermission","details":{"type":"exec","command":"ls"}
      gemini   | prompt    | "hook_event_name":"BeforeAgent","prompt":"go"
      gemini   | answer    | "hook_event_name":"AfterTool","tool_name":"ask_user"
      copilot  | news done | "hook_event_name":"Stop","transcript_path":"/session-state/s/events.jsonl"
      copilot  | subagent quiet-end | "hook_event_name":"Stop","agent_id":"a1","parent_agent_id":"a0","stop_reason":"end_turn"
      copilot  | subagent quiet-end | "hook_event_name":"Stop","transcript_path":"/session-state/parent/events.jsonl"
      copilot  | news failed | "hook_event_name":"ErrorOccurred","error":{"name":"Error"},"error_context":"model_call","recoverable":true
      copilot  |           | "hook_event_name":"ErrorOccurred","error_context":"tool_execution"
      copilot  | news attention wants a permission | "title":"Permission needed","hook_event_name":"Notification","notification_type":"permission_prompt"
      opencode | news done | "type":"session.idle"
      opencode | news failed | "type":"session.error"
      opencode | news attention asks a question | "type":"question.asked"
      opencode | answer    | "type":"permission.replied"
      aider    | news      |
      """)
  void eventRingsWhatItMeans(String name, String meaning, String members) {
    List<String> expected = meaning == null ? List.of() : List.of(name + " " + meaning);
    assertThat(told(name, "{\"session_id\":\"s\",\"cwd\":\"/\"," + members + "}"))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      prompt | {"prompt":"\\"hook_event_name\\":\\"Stop\\"","hook_event_name":"UserPromptSubmit"}
      tool-end | {"hook_event_name":"PostToolUse","tool_input":{"hook_event_name":"Stop","agent_id":"a1"}}
      news done | {"last_assistant_message":"\\",\\"agent_id\\":\\"a1","hook_event_name":"Stop"}
      news done | {"last_assistant_message":"}]} C:\\\\","hook_event_name":"Stop"}
      news done | {"hook_event_name":"Stop","list":["agent_id","a1"],"agent_id":null}
      news done | {"hook_event_name":"Stop","last_assistant_message":"agent_id","model":"m"}
      news done | {"hook_event_name":"Stop","details":{"hook_event_name":"StopFailure","agent_id":"a1"}}
             | {"tool_input":{"hook_event_name":"Stop"}}
             | [{"hook_event_name":"Stop"}]
             | {"hook_event_name":"Stop","last_assistant_message":"cut sho
             | hook_event_name: Stop
      """)
  void onlyTopLevelKeysOfAWholeObjectCount(String meaning, String payload) {
    assertThat(told("claude", payload))
        .isEqualTo(meaning == null ? List.of() : List.of("claude " + meaning));
  }

  @Test
  void prettyPayloadWithAByteOrderMarkIsRead() {
    String payload =
        "\uFEFF{\r\n\t\"hook_event_name\" :\r\n \"Stop\",\n \"background_tasks\": [\n ]\n}\n";
    assertThat(told("claude", payload)).containsExactly("claude news done");
  }

  /** The piece's odd length puts a cut of the reader's at each place in it. */
  @Test
  void eventAfterTenMegabytesOfEscapesIsRead() {
    String answer = ("\\\\\\\"}" + "x".repeat(96)).repeat(100_000);
    assertThat(told("claude", "{\"answer\":\"" + answer + "\",\"hook_event_name\":\"Stop\"}"))
        .containsExactly("claude news done");
  }

  /** All that one run of the hook sent. */
  private List<String> told(String name, String payload) {
    rig.write("payload", payload);
    // Whatever the hook leaves running keeps descriptor 12, so cat ends only after the last of it.
    String line = "\"$0\" --hook \"$1\" <payload 12>&1 | cat; \"$0\" --command last";
    assertThat(rig.run("bash", "-c", line, Rig.DIST + "/bin/belfry-ring", name)).isEmpty();
    List<String> told = new ArrayList<>();
    for (HookReport bell = agent.next(); !bell.getCommand().equals("last"); bell = agent.next()) {
      told.add(bell.getCommand() + " " + inWords(bell));
    }
    return told;
  }

  /** Such as "subagent news attention asks a question", or "news done +1" with background work. */
  static String inWords(HookReport report) {
    String cause = report.getCause().name().replace("CAUSE_", "").replace('_', '-');
    String background = report.getBackground();
    return Stream.of(
            report.getAsker().isEmpty() ? "" : "subagent",
            cause.toLowerCase(Locale.ROOT),
            report.getKind(),
            report.getWants(),
            background.isEmpty() ? "" : "+" + background.split(" ", -1).length)
        .filter(word -> !word.isEmpty())
        .collect(Collectors.joining(" "));
  }
}
