# Watches a turn for an end that no hook tells of. The hook of the turn's latest event stays behind to
# do that. It writes its name in the session's file, and leaves as soon as a later one has done so.

# Sets $turn_file, or leaves it empty if we have nowhere to write.
# shellcheck disable=SC3067 # Every sh of Linux has -O.
find_turn_file() {
  turn_file='' turns=/nonexistent
  if [ -O "${XDG_RUNTIME_DIR-}" ]; then
    turns=$XDG_RUNTIME_DIR/belfry/turns
  elif [ -O "${HOME-}" ]; then
    turns=${XDG_STATE_HOME:-$HOME/.local/state}/belfry/turns
  else
    return
  fi
  [ -O "$turns" ] || mkdir -p "$turns" || return
  [ -z "$belfry_session" ] || turn_file=$turns/$belfry_command-$belfry_session
}

# A slow hook may come after that of a later event. A time that is yet to come is from before a reboot.
is_overtaken() {
  read -r _ _ latest <"$turn_file" && read_uptime || return
  [ "$latest" -gt "$belfry_event_centis" ] && [ "$latest" -le "$belfry_uptime" ]
}

take_over_turn() {
  [ -z "$turn_file" ] || is_overtaken || echo "$$ $meaning $belfry_event_centis" >"$turn_file" || turn_file=
}

is_latest_event() {
  [ -n "$turn_file" ] && read -r latest _ <"$turn_file" && [ "$latest" = $$ ]
}

is_turn_open() {
  [ -n "$turn_file" ] && read -r _ latest _ <"$turn_file" || return
  case $latest in prompt | tool-end | answer) ;; *) return 1 ;; esac
}

forget_old_turns() {
  [ -z "$turn_file" ] || find "$turns" -type f -mtime +6 -exec rm -f {} +
}

# Codex's shared server outlives the terminal that a session ran in.
is_session_alive() {
  is_caller_alive && [ -d "/proc/$belfry_pid" ]
}

# watch_turn SECONDS tells of an end that has lasted so long. Any hook that tells of it comes sooner.
watch_turn() {
  read_turn_state
  # A transcript may not have been made yet.
  [ "$turn_state" != unknown ] || [ -n "$transcript" ] || return
  trap - TERM
  ended_for=0 unknown_for=0
  while [ "$ended_for" -le "$1" ] && is_session_alive; do
    sleep 1
    is_latest_event || return
    note_time
    earlier_state=$turn_state
    read_turn_state
    # No hook tells of a permission as it is given, and the tool may run for long.
    [ "$earlier_state:$turn_state" != asking:running ] || tell answer
    case $turn_state in
      ended | failed) ended_for=$((ended_for + 1)) ;;
      unknown) unknown_for=$((unknown_for + 1)) ;;
      *) ended_for=0 unknown_for=0 ;;
    esac
    [ "$unknown_for" -lt 10 ] || return
  done
  # The caller may have written its last record just before it ended.
  is_latest_event && read_turn_state || return
  case $turn_state in
    failed) tell news failed ;;
    ended) tell quiet-end ;;
    # It was killed, which xbelld cannot see on a far machine.
    *) if find_kept && ! is_session_alive; then tell session-end; fi ;;
  esac
}

is_awaiting_a_command() {
  has_new_child || [ -n "$(print_open_codex_call)" ]
}

# Another hook may send the session back to work, so this waits until the turn has really ended, or has
# shown no work for a minute. It fails if the turn has gone on to a later event.
await_turns_end() {
  looks=0
  while [ "$turn_state" = running ] && [ "$looks" -lt 80 ] && is_caller_alive; do
    if [ "$looks" -lt 20 ]; then
      sleep 0.05
    else
      sleep 1
      ! is_awaiting_a_command || looks=20
    fi
    looks=$((looks + 1))
    note_time
    read_turn_state
    is_latest_event || return
  done
}

# Tells how the turn has ended, for the event with which the program ends every turn.
end_turn() {
  [ "$audience" = person ] || return
  read_turn_state
  if [ "$turn_state" = running ] && is_latest_event && notes_each_turns_end; then
    release_caller
    await_turns_end || return
    # It was sent back to work, and now needs a permission.
    [ "$turn_state" != asking ] || { watch_turn 1; return; }
  fi
  case $turn_state:$meaning in
    failed:* | unknown:empty) tell news failed ;;
    *) tell news 'done' ;;
  esac
  [ -n "$belfry_background" ] || return
  # xbelld may hold that done back until Claude Code says that it is idle, which a key prevents.
  release_caller
  belfry_background=
  watch_turn 70
}
