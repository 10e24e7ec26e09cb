# Finds the coding agent whose hook this is, and how it was started. Its process stands for the bell's
# place, since a hook may have no tty. xbelld also takes the end of that process for the session's.

# Judges the process that was last read.
has_tty() {
  [ "$tty_device" != 0 ]
}

# is_caller PID judges the process that was last read.
is_caller() {
  [ "$belfry_command:$1" != "claude:${CLAUDE_PID-}" ] || return 0
  case $program in "$belfry_command" | "$belfry_command.exe") return 0 ;; esac
  case $belfry_command:$program in gemini:node | gemini:MainThread | copilot:node | copilot:MainThread) return 0 ;; esac
  # Above a terminal's own shell there is only the terminal.
  if [ "$session" = "$1" ] && has_tty; then return 0; fi
  case $program in sh | ash | dash | bash | zsh | fish | ksh | belfry-ring | timeout) return 1 ;; esac
  # What that shell has started is the user's command, whatever its name.
  if [ "$parent" = "$session" ] && has_tty; then return 0; fi
  # Whatever was started for this hook alone is younger, and will end with it.
  [ $((${belfry_event_centis:-0} - started)) -gt 200 ]
}

note_caller() {
  caller=$1 caller_started=$started
  ! has_tty || terminal_shell=$session
}

# Moves $belfry_pid up past the shells and wrappers that ran us, or empties it. $caller keeps that
# process, and $hook_started says when it started the hook.
find_caller() {
  caller='' caller_started='' terminal_shell='' hook_started=${belfry_event_centis:-0}
  while [ "$belfry_pid" -gt 1 ] && read_process "$belfry_pid"; do
    if is_caller "$belfry_pid"; then note_caller "$belfry_pid" && break; fi
    belfry_pid=$parent hook_started=$started
  done
  # Claude Code may have ended the shell between us already.
  if [ -z "$caller" ] && [ "$belfry_command" = claude ] && read_process "${CLAUDE_PID:--}"; then note_caller "$CLAUDE_PID"; fi
  belfry_pid=$caller
}

is_caller_alive() {
  read_process "${caller:--}" && [ "$started" = "$caller_started" ] || return
  case ${fields##*) } in Z*) return 1 ;; esac
}

# has_argument PATTERN matches whole arguments of the caller's.
has_argument() {
  tr '\0' '\n' <"/proc/${caller:--}/cmdline" | grep -q -x -E -e "$1"
}

has_subcommand() {
  tr '\0' '\n' <"/proc/${caller:--}/cmdline" | sed -n 2p | grep -q -x -E -e "$1"
}

# Gemini CLI also takes a prompt from a pipe. An editor drives it through one, with a person watching.
is_piped_gemini() {
  read_process "${caller:--}" && { [ "$program" = node ] || [ "$program" = MainThread ]; } || return
  [ -p "/proc/$caller/fd/0" ] && has_argument '.*/gemini(\.js)?' && ! has_argument '--(experimental-)?acp'
}

# Succeeds for a run that takes one prompt and ends, with nobody to ask.
is_headless() {
  case $belfry_command:${CLAUDE_CODE_ENTRYPOINT-} in
    claude:sdk-cli) ;;
    # Editors use the SDKs too, but not from a terminal.
    claude:sdk-*) [ -n "$terminal_shell" ] ;;
    codex:*) [ -z "$is_shared" ] && { has_argument exec || has_subcommand 'e|review'; } ;;
    gemini:*) has_argument '-p|--prompt(=.*)?' || is_piped_gemini ;;
    copilot:*) has_argument '-p|--prompt(=.*)?' ;;
    opencode:*) has_subcommand run ;;
    *) return 1 ;;
  esac
}

# Succeeds if the caller began with a variable that a coding agent gives to the commands that it runs.
is_started_by_a_session() {
  tr '\0' '\n' <"/proc/${caller:--}/environ" | grep -q -E '^(CLAUDECODE|CODEX_THREAD_ID|GEMINI_CLI|COPILOT_CLI|OPENCODE)=.'
}

# Writes a BEL to the caller's terminal, which may not be ours.
ring_callers_terminal() {
  for terminal in /dev/tty "/proc/$belfry_pid/fd/2" "/proc/$belfry_pid/fd/1" "/proc/$belfry_pid/fd/0"; do
    [ -c "$terminal" ] && ([ -t 1 ] && printf '\a') >>"$terminal" && return
  done
}
