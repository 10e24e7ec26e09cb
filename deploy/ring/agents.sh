# Rings for a coding agent's hook. Such a program waits for its hook and for the hook's pipes, and
# may take any output or failure for an order, so nothing here is heard by it.

# Copies descriptor 3 to its end, or for three seconds if the writer never closes it.
read_payload() {
  cat <&3 &
  reader=$!
  exec 3<&- >/dev/null
  {
    trap 'kill $!; exit' TERM
    sleep 3 &
    wait $! && kill "$reader"
  } &
  wait "$reader"
  kill $!
}

# Prints the event's meaning and its directory, a line each, or nothing.
judge_event() {
  # aider tells nothing, and its input is the user's keyboard.
  [ "$belfry_command" != aider ] || { echo 'done' && return; }
  [ ! -t 3 ] || return
  load_event_table && export belfry_events="$data"
  load_payload_reader && script=$data && load_events
  export LC_ALL=C
  # Some awks take minutes over one long line.
  read_payload | fold -b -w 4000 3<&- | awk -v "agent=$belfry_command" -v "is_shared=$is_shared" "$script$data" 3<&-
}

# Prints where the coding agent was started, if it tells. Another's variable may have been inherited.
print_starting_directory() {
  case $belfry_command in
    claude) printf %s "${CLAUDE_PROJECT_DIR-}" ;;
    gemini) printf %s "${GEMINI_PROJECT_DIR-}" ;;
    copilot) printf %s "${COPILOT_PROJECT_DIR-}" ;;
  esac
}

ring_for_event() {
  find_caller
  verdict=$(judge_event)
  exec 3<&-
  meaning=${verdict%%[!a-z]*} directory=${verdict#"$meaning"} directory=${directory#?}
  case $meaning in
    '') return ;;
    answer) belfry_kind='' belfry_cause=prompt ;;
    tool) belfry_kind='' belfry_cause=tool-end ;;
    repeat) belfry_kind=attention belfry_cause=news-again ;;
    *) belfry_kind=$meaning belfry_cause=news ;;
  esac
  case $directory in /*) ;; *) directory=$PWD ;; esac
  [ -z "$is_shared" ] || find_codex_terminal "$directory"
  start=$(print_starting_directory)
  find_project "${start:-$directory}"
  belfry_dir=$project
  # xbelld takes a process with neither a tty nor TERM for one that wants no terminal.
  export TERM="${TERM:-dumb}"
  ring || case $meaning in answer | tool | repeat) ;; *) ring_callers_terminal ;; esac
}

# run_agent_hook AGENT [PAYLOAD] waits half a second at most, and leaves the rest to finish by itself.
run_agent_hook() {
  belfry_command=${1-}
  case $belfry_command in claude | codex | gemini | copilot | opencode | aider) ;; *) return ;; esac
  shift $(($# - 1))
  case $1 in
    *'{'*)
      # A new shell, since each fork of this one would show the payload among its arguments.
      printf %s "$1" |
        /bin/sh "$0" --class="$belfry_class" --title="$belfry_title" --sound="$belfry_sound" --hook "$belfry_command"
      return
      ;;
  esac
  true 3<&0 || exec </dev/null
  (
    exec 3<&0 </dev/null
    { ring_for_event; echo; } &
    exec 3<&-
    { sleep 0.5; echo; } &
  ) | read -r result
}
