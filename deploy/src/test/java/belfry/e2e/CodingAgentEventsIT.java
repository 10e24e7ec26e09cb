package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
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
      claude   | done      | "hook_event_name":"Stop","stop_hook_active":false,"last_assistant_message":"ok","background_tasks":[],"session_crons":[]
      claude   |           | "hook_event_name":"Stop","background_tasks":[{"id":"b1","type":"shell","status":"running"}],"session_crons":[]
      claude   |           | "hook_event_name":"Stop","background_tasks":[],"session_crons":[{"id":"c1"}]
      claude   | failed    | "effort":{"level":"medium"},"hook_event_name":"StopFailure","error":"unknown"
      claude   |           | "agent_id":"a1","agent_type":"general-purpose","hook_event_name":"StopFailure","error":"unknown"
      claude   |           | "agent_id":"a1","hook_event_name":"SubagentStop","background_tasks":[]
      claude   | attention | "hook_event_name":"PermissionRequest","tool_name":"Bash","tool_input":{"command":"touch a"},"permission_suggestions":[]
      claude   | attention | "agent_id":"a1","hook_event_name":"PermissionRequest","tool_name":"Bash"
      claude   |           | "hook_event_name":"PreToolUse","tool_name":"AskUserQuestion","tool_input":{"questions":[{"question":"Which?"}]}
      claude   | attention | "hook_event_name":"PermissionRequest","tool_name":"AskUserQuestion"
      claude   | attention again | "hook_event_name":"Notification","message":"Claude needs your permission","notification_type":"permission_prompt"
      claude   | attention | "hook_event_name":"Notification","notification_type":"elicitation_dialog"
      claude   |           | "hook_event_name":"Notification","notification_type":"idle_prompt"
      claude   |           | "hook_event_name":"PreToolUse","tool_name":"Bash"
      claude   | answer    | "hook_event_name":"UserPromptSubmit","prompt":"go on"
      claude   |           | "hook_event_name":"UserPromptSubmit","prompt":"<task-notification>\\n<task-id>b1</task-id>"
      claude   | answer perhaps    | "hook_event_name":"PostToolUse","tool_name":"Bash","tool_response":{"stdout":""}
      claude   |           | "agent_id":"a1","hook_event_name":"PostToolUse","tool_name":"Bash"
      claude   |           | "hook_event_name":"SessionEnd","reason":"prompt_input_exit"
      claude   |           | "hook_event_name":"AfterAgent"
      codex    | done      | "turn_id":"t","hook_event_name":"Stop","stop_hook_active":false,"last_assistant_message":null
      codex    | attention | "hook_event_name":"PermissionRequest","tool_name":"Bash","tool_input":{"description":"May I?"}
      codex    | attention | "hook_event_name":"PreToolUse","tool_name":"request_user_input"
      codex    |           | "hook_event_name":"SubagentStop","agent_id":"a1"
      codex    |           | "agent_id":"a1","hook_event_name":"UserPromptSubmit","prompt":"look"
      codex    | answer    | "hook_event_name":"Interrupt"
      codex    |           | "type":"agent-turn-complete","client":"codex-tui","input-messages":["Generate a concise, single-line task title of"]
      gemini   | done      | "hook_event_name":"AfterAgent","prompt":"go","prompt_response":"ok","stop_hook_active":false
      gemini   | failed    | "hook_event_name":"AfterAgent","prompt":"go","prompt_response":"[no response text]"
      gemini   | attention | "hook_event_name":"Notification","notification_type":"ToolPermission","details":{"type":"ask_user"}
      gemini   | answer    | "hook_event_name":"BeforeAgent","prompt":"go"
      gemini   | answer perhaps    | "hook_event_name":"AfterTool","tool_name":"ask_user"
      copilot  | done      | "hook_event_name":"Stop","stop_reason":"end_turn"
      copilot  |           | "hook_event_name":"Stop","agent_id":"a1","parent_agent_id":"a0","stop_reason":"end_turn"
      copilot  | failed    | "hook_event_name":"ErrorOccurred","error":{"name":"Error"},"error_context":"model_call","recoverable":true
      copilot  |           | "hook_event_name":"ErrorOccurred","error_context":"tool_execution"
      copilot  | attention | "title":"Permission needed","hook_event_name":"Notification","notification_type":"permission_prompt"
      opencode | done      | "type":"session.idle"
      opencode | failed    | "type":"session.error"
      opencode | attention | "type":"question.asked"
      opencode | answer    | "type":"permission.replied"
      aider    | done      |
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
      answer | {"prompt":"\\"hook_event_name\\":\\"Stop\\"","hook_event_name":"UserPromptSubmit"}
      answer perhaps | {"hook_event_name":"PostToolUse","tool_input":{"hook_event_name":"Stop","agent_id":"a1"}}
      done   | {"last_assistant_message":"\\",\\"agent_id\\":\\"a1","hook_event_name":"Stop"}
      done   | {"last_assistant_message":"}]} C:\\\\","hook_event_name":"Stop"}
      done   | {"hook_event_name":"Stop","list":["agent_id","a1"],"agent_id":null}
      done   | {"hook_event_name":"Stop","last_assistant_message":"agent_id","model":"m"}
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
    assertThat(told("claude", payload)).containsExactly("claude done");
  }

  /** The piece's odd length puts a cut of the reader's at each place in it. */
  @Test
  void eventAfterTenMegabytesOfEscapesIsRead() {
    String answer = ("\\\\\\\"}" + "x".repeat(96)).repeat(100_000);
    assertThat(told("claude", "{\"answer\":\"" + answer + "\",\"hook_event_name\":\"Stop\"}"))
        .containsExactly("claude done");
  }

  /** All that one run of the hook sent. */
  private List<String> told(String name, String payload) {
    rig.write("payload", payload);
    // Whatever the hook leaves running keeps descriptor 9, so cat ends only after the last of it.
    String line = "\"$0\" --hook \"$1\" <payload 9>&1 | cat; \"$0\" --command last";
    assertThat(rig.run("sh", "-c", line, Rig.DIST + "/bin/belfry-ring", name)).isEmpty();
    List<String> told = new ArrayList<>();
    for (HookReport bell = agent.next(); !bell.getCommand().equals("last"); bell = agent.next()) {
      told.add(bell.getCommand() + " " + bell.getKind() + inWords(bell.getCause()));
    }
    return told;
  }

  private static String inWords(HookReport.Cause cause) {
    return switch (cause) {
      case CAUSE_NEWS -> "";
      case CAUSE_NEWS_AGAIN -> " again";
      case CAUSE_PROMPT -> "answer";
      case CAUSE_TOOL_END -> "answer perhaps";
      default -> throw new AssertionError("a coding agent's hook sent " + cause);
    };
  }
}
