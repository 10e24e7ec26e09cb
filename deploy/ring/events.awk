# Says what a coding agent's event means, from what payload.awk has noted. It prints a meaning and
# the directory, or nothing, so no prompt or answer gets past it.
#
# A meaning is a kind of bell; or repeat, an attention that another event may have told; answer;
# or tool, the end of a tool, which is an answer only if that tool was the one that asked.

BEGIN {
  means("claude", "done", "Stop")
  means("claude", "failed", "StopFailure")
  means("claude", "attention", "PermissionRequest")
  means("claude", "attention", "Notification:elicitation_dialog Notification:elicitation_url_dialog")
  means("claude", "attention", "Notification:agent_needs_input")
  means("claude", "repeat", "Notification:permission_prompt")
  means("claude", "answer", "UserPromptSubmit ElicitationResult")
  means("claude", "tool", "PostToolUse PostToolUseFailure")

  means("codex", "done", "Stop agent-turn-complete")
  means("codex", "attention", "PermissionRequest PreToolUse:request_user_input")
  means("codex", "answer", "UserPromptSubmit Interrupt")
  means("codex", "tool", "PostToolUse")

  means("gemini", "done", "AfterAgent")
  means("gemini", "attention", "Notification:ToolPermission")
  means("gemini", "answer", "BeforeAgent")
  means("gemini", "tool", "AfterTool")

  means("copilot", "done", "Stop")
  means("copilot", "failed", "ErrorOccurred")
  means("copilot", "", "ErrorOccurred:tool_execution")
  means("copilot", "attention", "Notification:permission_prompt Notification:elicitation_dialog")
  means("copilot", "answer", "UserPromptSubmit")
  means("copilot", "tool", "PostToolUse PostToolUseFailure")

  means("opencode", "done", "session.idle")
  means("opencode", "failed", "session.error")
  means("opencode", "attention", "permission.asked question.asked")
  means("opencode", "answer", "session.status permission.replied question.replied question.rejected")
}

# Each event is NAME, or NAME:DETAIL, which comes first.
function means(name, meaning, events,    list, at) {
  if (name == agent) for (at = split(events, list, " "); at > 0; at--) meaning_of[list[at]] = meaning
}

function judge(    event, detailed, meaning) {
  event = "hook_event_name" in text_of ? text_of["hook_event_name"] : text_of["type"]
  detailed = event ":" text_of["notification_type"] text_of["tool_name"] text_of["error_context"]
  meaning = detailed in meaning_of ? meaning_of[detailed] : meaning_of[event]
  # A subagent matters only when it needs the user.
  if (text_of["agent_id"] != "" && meaning != "attention" && meaning != "repeat") return ""
  # Claude Code goes on by itself when such work ends, with a prompt of its own.
  if (meaning == "done" && (is_filled["background_tasks"] || is_filled["session_crons"])) return ""
  if (event == "UserPromptSubmit" && index(text_of["prompt"], "<task-notification>") == 1) return ""
  # Codex also notifies of the hidden turn that names a thread.
  if (index(text_of["input-messages"], "Generate a concise, single-line task title") == 1) return ""
  # Its shared server names no client for a subagent.
  if (is_shared && event == "agent-turn-complete" && !("client" in text_of)) return ""
  # Gemini CLI has no event for an error, but ends the turn with these words.
  if (event == "AfterAgent" && text_of["prompt_response"] == "[no response text]") return "failed"
  return meaning
}

END {
  if (is_whole && (verdict = judge()) != "") print verdict "\n" decode_path(text_of["cwd"])
}
