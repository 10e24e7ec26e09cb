# Rings for a coding agent's hook. Such a program waits for its hook and for the hook's pipes, and
# may take any output or failure for an order, so nothing here is heard by it.

# Copies descriptor 3 to its end, or for three seconds if the writer never closes it.
read_payload() {
  cat <&3 &
  reader=$!
  exec 3<&- >/dev/null
  {
    trap 'kill -KILL $!; exit' USR1
    sleep 3 &
    wait $! && kill -KILL "$reader"
  } &
  wait "$reader"
  kill -USR1 $!
}

# Prints what read_event reads, or nothing. Beside the meanings in events.txt there are "plain", for a
# program that does not say what happened, and "empty", for a turn that ends with no reply.
judge_event() {
  # aider tells nothing, and its input is the user's keyboard.
  [ "$belfry_command" != aider ] || { echo plain && return; }
  [ ! -t 3 ] || return
  load_event_table && export belfry_events="$data" LC_ALL=C
  load_payload_reader && script=$data && load_events
  # Some awks take minutes over one long line.
  read_payload | fold -b -w 4000 3<&- |
    awk -v "agent=$belfry_command" -v "is_shared=$is_shared" -v "centis=$belfry_event_centis" "$script$data" 3<&-
}

# $thread_id and $turn_id are the program's own ids, which never leave the hook.
read_event() {
  IFS='' read -r meaning || return
  for field in belfry_session belfry_asker belfry_wants belfry_background is_helped directory transcript thread_id turn_id; do
    IFS='' read -r "${field?}"
  done
  case $directory in /*) ;; *) directory=$PWD ;; esac
  # A session with no id lasts as long as its process.
  if [ -z "$belfry_session$is_shared" ] && [ -n "$caller" ]; then belfry_session=$caller-$caller_started; fi
}

note_time() {
  belfry_event_centis=
  ! read_uptime || belfry_event_centis=$belfry_uptime
}

# Lets the coding agent go on, and lets go of whatever it has handed down.
release_caller() {
  echo
  exec >/dev/null 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-
}

# The project is where the coding agent was started, if it tells. Another's variable may have been inherited.
find_sessions_project() {
  case $belfry_command in
    claude) find_project "${CLAUDE_PROJECT_DIR:-$directory}" ;;
    gemini) find_project "${GEMINI_PROJECT_DIR:-$directory}" ;;
    copilot) find_project "${COPILOT_PROJECT_DIR:-$directory}" ;;
    *) find_project "$directory" ;;
  esac
  belfry_dir=$project
}

# Sets $audience. Whoever starts a headless run sees it end, so only its failure is news, and not even
# that if another session started it.
find_audience() {
  audience=person
  [ -z "$is_shared" ] || find_codex_terminal
  if is_ignored "$belfry_command"; then
    audience=nobody
  elif is_headless; then
    audience=script
    ! is_started_by_a_session || audience=nobody
    # The run is about to end, so its failure belongs to its terminal.
    belfry_pid=$terminal_shell belfry_session=
  fi
}

# tell CAUSE [KIND]
tell() {
  belfry_cause=$1 belfry_kind=${2-}
  case $audience:$belfry_kind in person:* | script:failed) ;; *) return 0 ;; esac
  find_sessions_project
  # xbelld takes a process with neither a tty nor TERM for one that wants no terminal.
  export TERM="${TERM:-dumb}"
  ring || [ "$belfry_cause" != news ] || ring_callers_terminal
}

end_session() {
  if is_turn_open; then
    case $belfry_command:$audience in
      # A headless Gemini CLI tells of an error only by ending its session in the middle of a turn.
      gemini:script) take_over_turn; tell news failed ;;
      # This ends the turn's watch, for Codex's shared server outlives its sessions.
      *:person) take_over_turn ;;
    esac
  fi
  release_caller
  tell session-end
}

# Tells of an event after which the session works on.
tell_and_watch() {
  [ "$meaning" = error ] || tell "$meaning"
  [ "$meaning" != prompt ] || forget_old_turns
  [ -n "$belfry_asker" ] || watch_turn 1
}

act_on_event() {
  find_turn_file
  find_transcript
  # Only a transcript shows whether the turn gets over an error.
  [ "$meaning" != error ] || [ -f "$transcript" ] || meaning=failed
  [ "$meaning" != prompt ] || skip_earlier_records
  case $belfry_asker:$meaning in :prompt | :tool-end | :answer | :error | :quiet-end | :done | :empty | :failed) take_over_turn ;; esac
  case $meaning in prompt | tool-end | answer | error | quiet-end) release_caller ;; esac
  find_audience
  [ "$audience" != nobody ] || return
  case $meaning in
    prompt | tool-end | answer | error) tell_and_watch ;;
    quiet-end) tell quiet-end ;;
    session-end) end_session ;;
    done | empty) end_turn ;;
    failed) tell news failed ;;
    plain) tell news ;;
    question | permission) tell news attention ;;
    reminder) tell news-again attention ;;
    may-ask) [ "$audience" != person ] || ring_if_user_is_asked ;;
    idle) read_turn_state; case $turn_state in ended | unknown) tell news-again 'done' ;; esac ;;
    # A session that has a file has hooks, and they tell more.
    notify) [ -f "$turn_file" ] || is_codex_subagent || tell news 'done' ;;
  esac
}

take_event() {
  find_caller
  is_shared=
  ! is_codex_server || is_shared=1
  # The caller may have stopped waiting by the time that we release it.
  trap : PIPE
  umask 077
  verdict=$(judge_event)
  exec 3<&-
  read_event <<END || return
$verdict
END
  [ -z "$meaning" ] || act_on_event
}

# run_agent_hook AGENT [PAYLOAD] waits half a second at most, and leaves the rest to finish by itself.
run_agent_hook() {
  note_time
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
  # A coding agent that ends with an error stops the hook that tells of it, and its terminal may close.
  # The new shell above must not inherit this, or it could never undo it.
  trap '' HUP TERM
  true 3<&0 || exec </dev/null
  (
    exec 3<&0 </dev/null
    { take_event; release_caller; } &
    exec 3<&-
    { sleep 0.45; echo; } &
  ) | read -r result
}
