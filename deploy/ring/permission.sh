# Claude Code and Codex run their hooks for a permission before they know whether a person is needed.
# Another hook may grant it, and so may Codex's automatic reviewer. This waits until that is settled.

# is_for_another_session PID succeeds for a command that Codex's shared server runs for another.
is_for_another_session() {
  [ -n "$is_shared" ] && print_variable "$1" CODEX_THREAD_ID | grep -q -v -F -e "$thread_id"
}

# Succeeds while the caller runs something that is no older than our hook. That is another hook, or the
# command that one has allowed.
has_new_child() {
  # shellcheck disable=SC2013 # One word for each.
  for child in $(cat "/proc/${caller:--}/task/"*/children); do
    read_process "$child" && [ "$started" -ge $((hook_started - 10)) ] && ! is_for_another_session "$child" && return
  done
  return 1
}

# After six seconds Claude Code itself tells of a prompt that it still shows.
await_claude_prompt() {
  for _ in 1 2 3 4 5 6 7 8; do
    sleep 0.4
    has_new_child && continue
    # It takes a moment to act on the last hook's word.
    sleep 0.2
    read_turn_state
    case $turn_state in asking) return 0 ;; ended | unknown) return 1 ;; esac
  done
  return 1
}

# The reviewer answers within a minute and a half. A command that it allows has a result soon after.
await_codex_reviewer() {
  [ -n "$open_call" ] || return
  waited=0
  while [ "$waited" -lt 120 ]; do
    sleep 1
    waited=$((waited + 1))
    is_caller_alive && ! has_codex_result "$open_call" || return
  done
}

# Codex never says that it shows a prompt. It does once it runs nothing, and the call still has no result.
await_codex_prompt() {
  ! has_codex_reviewer || await_codex_reviewer || return
  looks=0 idle_looks=0
  while [ "$idle_looks" -lt 2 ] && [ "$looks" -lt 200 ]; do
    sleep 0.12
    looks=$((looks + 1)) idle_looks=$((idle_looks + 1))
    ! has_new_child || idle_looks=0
    ! has_codex_result "$open_call" || return
  done
}

# A Claude Code that keeps no status file may have no hook for its six seconds' notice either. Its prompt
# is taken to be shown if nothing more has happened by then.
is_claude_prompt_likely() {
  [ "$turn_state" = unknown ] && [ -z "$belfry_asker" ] || return
  for _ in 1 2 3 4 5 6 7; do
    is_caller_alive && ! is_overtaken && ! has_new_child || return
    sleep 1
  done
  ! is_overtaken
}

ring_if_user_is_asked() {
  if [ "$belfry_command" = codex ]; then
    open_call=$(print_open_codex_call)
    release_caller
    await_codex_prompt || return
  else
    release_caller
    tell may-ask
    turn_state=
    await_claude_prompt || { is_claude_prompt_likely && note_time && tell news-again attention; return; }
  fi
  note_time
  tell news attention
}
