# Says what a coding agent's event means, from what payload.awk has noted. It prints a meaning and
# the directory, or nothing, so no prompt or answer gets past it.
#
# A meaning is a kind of bell; or repeat, an attention that another event may have told; answer;
# or tool, the end of a tool, which is an answer only if that tool was the one that asked.

BEGIN {
  for (at = split(ENVIRON["belfry_events"], rows, "\n"); at > 0; at--) {
    if (split(rows[at], row, " ") && row[1] == agent) meaning_of[row[2]] = row[3] == "nothing" ? "" : row[3]
  }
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
