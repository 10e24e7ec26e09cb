# Says what a coding agent's event means, from what payload.awk has noted and the table in events.txt.
# It prints the lines that read_event reads, or nothing, so no prompt, reply or argument gets past it.

BEGIN {
  for (at = split(ENVIRON["belfry_events"], rows, "\n"); at > 0; at--) {
    if (index(rows[at], agent " ") == 1 && split(rows[at], row, " ")) meaning_of[row[2]] = row[3]
  }
}

END {
  if (!is_whole) exit
  identify()
  meaning = judge()
  if (meaning == "" || meaning == "nothing") exit
  if (meaning == "done") list_background()
  print meaning
  print hash(session)
  print hash(asker)
  print describe_want()
  print background
  print is_helped ? "yes" : ""
  print decode_path(text_of["cwd"])
  print decode_path(text_of["transcript_path"])
  print as_word(asker != "" ? asker : session)
  print as_word(text_of["turn_id"])
}

function identify(    path, count) {
  event = "hook_event_name" in text_of ? text_of["hook_event_name"] : text_of["type"]
  session = text_of["session_id"] text_of["sessionId"] text_of["thread-id"]
  asker = text_of["agent_id"]
  if (agent != "copilot") return
  # Copilot CLI gives a subagent a session of its own, and may show its parent only by the transcript.
  count = split(decode_path(text_of["transcript_path"]), path, "/")
  if (count > 2 && path[count - 2] == "session-state" && session != "" && path[count - 1] != session) {
    asker = session
    session = path[count - 1]
  } else if (text_of["parent_agent_id"] != "") {
    session = text_of["parent_agent_id"]
  }
}

function judge(    detailed, meaning) {
  detailed = event ":" text_of["notification_type"] text_of["tool_name"] text_of["error_context"]
  meaning = detailed in meaning_of ? meaning_of[detailed] : meaning_of[event]
  # A subagent matters only while it needs the user.
  if (asker != "" && meaning ~ /^(done|failed)$/) return "quiet-end"
  if (asker != "" && meaning ~ /^(prompt|error|idle|session-end)$/) return ""
  if (asker == "" && event == "SubagentStop") return ""
  # Claude Code prompts itself when background work ends, which answers no question.
  if (meaning == "prompt" && index(text_of["prompt"], "<task-notification>") == 1) return "tool-end"
  # Codex also notifies of the hidden turn that names a thread.
  if (index(text_of["input-messages"], "Generate a concise, single-line task title") == 1) return ""
  # Its shared server names no client for a subagent.
  if (is_shared && meaning == "notify" && !("client" in text_of)) return ""
  if (meaning == "notify" && text_of["client"] == "codex_exec") return ""
  # Gemini CLI ends a turn with these words after an error, but also after a tool that says it all.
  if (event == "AfterAgent" && text_of["prompt_response"] == "[no response text]") return "empty"
  return meaning
}

function describe_want(    tool, type) {
  tool = as_word(text_of["tool_name"])
  type = text_of["details.1.type"]
  if (meaning == "question" || type == "ask_user") return "asks a question"
  if (meaning != "permission" && meaning != "may-ask") return ""
  if (tool == "ExitPlanMode" || type == "exit_plan_mode") return "has a plan to approve"
  if (tool != "") return "wants to run " tool
  if (type == "exec") return "wants to run a command"
  if (type == "edit") return "wants to edit a file"
  return "wants a permission"
}

# Lists the work that may wake the session. $is_helped says that some of it is more than a shell.
function list_background(    at, task, type) {
  for (at = 1; at <= objects_in["background_tasks"] && at <= 24; at++) {
    task = "background_tasks." at "."
    type = text_of[task "type"]
    if (text_of[task "id"] == "" || text_of[task "status"] ~ /^(completed|failed|killed|stopped)$/) continue
    if (type != "shell") is_helped = 1
    # Unlike a server, these are sure to end. So they count as new at every turn's end.
    add_background(text_of[task "id"] (type == "subagent" || type == "workflow" ? centis : ""))
  }
  for (at = 1; at <= objects_in["session_crons"] && at <= 24; at++) {
    task = "session_crons." at "."
    if (text_of[task "id"] != "" && !is_true[task "recurring"]) add_background(text_of[task "id"])
  }
}

function add_background(id) {
  background = background (background == "" ? "" : " ") hash(id)
}

# The text, if it can only be a name or an id.
function as_word(text) {
  return text ~ /^[A-Za-z0-9_][A-Za-z0-9_.-]*$/ && length(text) <= 80 ? text : ""
}

# It need only tell ids apart. They are random, and 62 bits are too few to give one back.
function hash(id,    at, code, high, low) {
  if (id == "") return ""
  for (at = 1; at <= length(id); at++) {
    code = 1 + index("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_.:/", substr(id, at, 1))
    high = (high * 65599 + code) % 2147483647
    low = (low * 92821 + code) % 2147483629
  }
  return sprintf("%08x%08x", high, low)
}
