# Reads what a coding agent writes down but tells no hook: that a turn has failed or was interrupted.
# A transcript also holds prompts and replies, so only the types and ids of records get past grep.
# A quote in a text is escaped there, so no text can pass for a record.

find_transcript() {
  if [ "$belfry_command" = copilot ] && [ -z "$transcript" ] && [ -n "$thread_id" ]; then
    transcript=${COPILOT_HOME:-${HOME-}/.copilot}/session-state/$thread_id/events.jsonl
  fi
  # Claude Code tells of every error while it runs, but a headless one may end before its hook has begun.
  if [ "$belfry_command" = claude ] && [ "${CLAUDE_CODE_ENTRYPOINT-}" != sdk-cli ]; then transcript=; fi
  transcript_start=
}

# At a prompt, the last records are still those of the turn before.
skip_earlier_records() {
  [ ! -f "$transcript" ] || transcript_start=$(wc -c <"$transcript")
}

print_last_records() {
  if [ -n "$transcript_start" ]; then tail -c "+$((transcript_start + 1))" "$transcript"; else tail -n 40 "$transcript"; fi
}

# Claude Code keeps a small file for each of its processes.
read_claude_state() {
  status=
  read -r status <"${CLAUDE_CONFIG_DIR:-${HOME-}/.claude}/sessions/$caller.json"
  case $status in
    *'"status":"busy"'*) turn_state=running ;;
    *'"status":"waiting"'*) turn_state=asking ;;
    *'"status":"idle"'* | *'"status":"shell"'*) turn_state=ended ;;
  esac
}

read_headless_claude_state() {
  turn_state=running
  ! is_caller_alive || return 0
  turn_state=ended
  if print_last_records | grep '"isSidechain":false.*"type":"assistant"' | tail -n 1 | grep -q '"isApiErrorMessage":true'; then
    turn_state=failed
  fi
}

read_codex_state() {
  this_turn="\"turn_id\": ?\"$turn_id\""
  [ -n "$turn_id" ] || this_turn=.
  case $(print_last_records | grep -E '"type": ?"(task_complete|turn_aborted)"' | grep -E -e "$this_turn" |
    grep -o -E '"task_complete"|"turn_aborted"|"error": ?[{"]') in
    '') turn_state=running ;;
    *task_complete*error*) turn_state=failed ;;
    *) turn_state=ended ;;
  esac
}

# After an interrupt it still notes the end of the tool that ran.
read_gemini_state() {
  turn_state=$(print_last_records | cut -b 1-200 | grep -v -e '^{"[$]' -e '"functionResponse"' |
    grep -o -E '"type": ?"(user|gemini|error)"|"info", ?"content": ?"Request cancelled' |
    awk '/user/ || /gemini/ && state == "failed" { state = "" }
      /error/ { state = "failed" }
      /cancelled/ { state = "ended" }
      END { print state == "" ? "running" : state }')
}

read_copilot_state() {
  case $(print_last_records | grep -v '"agentId":' |
    grep -o -E '^\{"type": ?"(user.message|assistant.turn_start|session.error|abort)"' | tail -n 1) in
    *error*) turn_state=failed ;;
    *abort*) turn_state=ended ;;
    *) turn_state=running ;;
  esac
}

# Sets $turn_state to running, asking, ended, failed or unknown.
read_turn_state() {
  turn_state=unknown
  case $belfry_command in
    claude) if [ -n "$transcript" ]; then read_headless_claude_state; else read_claude_state; fi ;;
    codex) [ ! -f "$transcript" ] || read_codex_state ;;
    gemini) [ ! -f "$transcript" ] || read_gemini_state ;;
    copilot) [ ! -f "$transcript" ] || read_copilot_state ;;
  esac
}

# Succeeds if the program is known to note the end of a turn, once its hooks have let it end.
notes_each_turns_end() {
  case $belfry_command in
    # Subagents keep it busy after its own turn.
    claude) [ -z "$is_helped" ] ;;
    codex) [ -n "$turn_id" ] && grep -q -e "\"type\":\"task_started\".*\"$turn_id\"" "$transcript" ;;
    *) return 1 ;;
  esac
}

# Prints the id of Codex's last call of a tool, if that has no result yet.
print_open_codex_call() {
  [ -f "$transcript" ] || return
  print_last_records | grep -E '"payload":\{"type":"[a-z_]*_call(_output)?"' |
    grep -o -E '"payload":\{"type":"[a-z_]*"|"call_id":"[A-Za-z0-9_-]*"' |
    awk -F '"' '$2 == "payload" { is_result = $6 ~ /_output$/; next }
      !is_result { open = $4 }
      is_result && open == $4 { open = "" }
      END { print open }'
}

# has_codex_result CALL
has_codex_result() {
  [ -n "$1" ] && print_last_records | grep -q -e "\"payload\":{\"type\":\"[a-z_]*_call_output\".*\"call_id\":\"$1\""
}

is_codex_subagent() {
  [ -n "$thread_id" ] || return
  head -c 1000 "${CODEX_HOME:-${HOME-}/.codex}"/sessions/*/*/*/rollout-*-"$thread_id".jsonl | grep -q '"parent_thread_id":"'
}

has_codex_reviewer() {
  [ -f "$transcript" ] || return
  case $(grep -o -E '"approvals_reviewer": ?"[a-z_]*"' "$transcript" | tail -n 1) in '' | *'"user"') return 1 ;; esac
}
