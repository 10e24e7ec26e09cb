# Gets a bell to an agent. A beep is worth nothing a second later, but news stays true and so may be late.

# call_report SECONDS COMMAND... calls Ring.Report on $socket with the fields that the command prints.
# It returns curl's status: 7 if nothing listens, and 28 if no answer came in time. gRPC refuses a call
# in a header of a reply that curl takes for a success, so that case gets the status of an HTTP error, 22.
call_report() {
  patience=$1
  shift
  headers=$(
    print_frame "$@" | curl -q -s -f --noproxy '*' --max-time "$patience" --http2-prior-knowledge --unix-socket "$socket" \
      -H content-type:application/grpc -H te:trailers --data-binary @- -D - -o /dev/null http://belfry/belfry.v1.Ring/Report
  ) || return
  case $headers in *'grpc-status: '[1-9]*) return 22 ;; esac
}

# send_event SECONDS. An agent cannot look for a repository on another machine, so a forward is told.
send_event() {
  ! is_forward || { name_project "$belfry_dir"; name_pane; }
  call_report "$1" print_report
}

# Hands the beep to the first socket that takes it. Hanging up after a second takes it back from an
# agent that has not read it yet.
send_beep() {
  result=7
  while find_socket; do
    send_event 1
    result=$?
    # Only a refused connection, or a forward whose link has gone, shows that the bell did not sound.
    case $result:$socket in 7:* | 28:/tmp/belfry-*.ring) ;; *) break ;; esac
    tried="$tried<$socket>"
  done
  return "$result"
}

# Hands the news to the first socket that takes it. An agent takes each id once, so it is safe to try
# another. A stalled agent gets a minute. A forward gets less, since its link may have dropped.
send_news() {
  failure=7
  while find_socket; do
    if is_forward && [ -z "${BELFRY_SOCKET-}" ]; then
      # An agent ignores an event that is older than its job's last, so kept ones go first.
      send_kept && send_event 3
    else
      # The user is most likely behind the socket that was silent, and would not hear this one.
      [ "$failure" != 28 ] || break
      send_event 60
    fi
    case $? in 0) return 0 ;; 22) return 22 ;; 28) failure=28 ;; esac
    tried="$tried<$socket>"
  done
  return "$failure"
}

# An agent that is being restarted has no socket for a while. Its status file shows that there was one.
send_news_to_next_agent() {
  tries=0
  while [ "$tries" -lt 60 ] && [ -z "${BELFRY_SOCKET-}$forwards" ] && [ -f "${XDG_RUNTIME_DIR-}/belfry/waiting" ]; do
    sleep 1
    tries=$((tries + 1)) tried=''
    send_news
    [ $? = 7 ] || return 0
  done
  return 1
}

# tell_caller STATUS fails if the caller has stopped waiting for it.
tell_caller() {
  (echo "$1")
}

# Succeeds if a BEL would reach a terminal. We cannot tell whether screen or zellij is attached.
is_terminal_shown() {
  [ -z "${STY-}${ZELLIJ-}" ] && [ -n "$tty" ] && find_shown_by && [ "$shown_by" != - ]
}

deliver() {
  tried='' forwards='' own_forward='' hidden=''
  describe_event
  if [ -z "$belfry_kind$belfry_cause$belfry_status" ]; then
    send_beep
    tell_caller $?
    return
  fi
  # The terminal may close as soon as the command has ended.
  trap '' HUP
  event_name=
  ! find_kept || { name_event && forget_before "$event_name"; }
  send_news
  result=$?
  # A caller that hears of a failure sends a BEL.
  has_bel=
  tell_caller "$result" && [ "$result" = 7 ] && is_terminal_shown && has_bel=yes
  # A BEL does not tell the jobs, so a restarted agent gets the news too. A later login does not.
  [ "$result" = 7 ] && send_news_to_next_agent && return
  [ -z "$has_bel" ] || return
  [ "$result" = 7 ] || [ "$result" = 28 ] || return
  # The end of a pager or an editor is not worth a bell at the next login.
  [ -n "${BELFRY_SOCKET-}$belfry_read_input" ] || { keep_event >/dev/null && start_watcher; }
}

# Waits 0.2 s, and leaves a slow link or agent to finish by itself. Fails if nothing took the bell.
ring() {
  # By exec, since a plain redirection keeps a copy of the caller's pipes and locks until the send ends.
  (
    exec </dev/null 2>/dev/null 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-
    { deliver; exec >/dev/null; remove_stale_forwards; } &
    { sleep 0.2; ! is_in_ssh_command || sleep 3; echo 0; } &
  ) | {
    read -r result
    [ "$result" = 0 ] || [ "$result" = 28 ]
  }
}

# Succeeds for the status that Ctrl-C or Ctrl-Z gives. Whoever pressed that is there already.
was_interrupted() {
  case $1 in 130 | 146 | 148) ;; *) return 1 ;; esac
}

# ring_ended NAME rings for a command that ended with $belfry_status. If that is unknown, the bell has no kind.
ring_ended() {
  ! was_interrupted "$belfry_status" || return 0
  case $belfry_status in
    0) : "${belfry_kind:=done}" ;;
    [1-9]*) : "${belfry_kind:=failed}" ;;
  esac
  : "${belfry_command:=$1}"
  # A plain ring never does this, since a terminal's own bell hook would then loop.
  # A BEL cannot say that the user may have just typed to the command, so then there is none.
  ring || [ -n "$belfry_read_input" ] || { printf '\a' >/dev/tty; } 2>/dev/null
}
