# Calls Ring.Report on $socket, and returns curl's status. gRPC refuses a call in a header of a
# reply that curl takes for a success, so that case gets the status of an HTTP error, 22.
call_report() {
  headers=$(
    print_report | curl -q -s -f --noproxy '*' --max-time 1 --http2-prior-knowledge --unix-socket "$socket" \
      -H content-type:application/grpc -H te:trailers --data-binary @- -D - -o /dev/null http://belfry/belfry.v1.Ring/Report
  ) || return
  case $headers in *'grpc-status: '[1-9]*) return 22 ;; esac
}

# Hands the bell to the first socket that takes it. After a second the bell is late, and hanging up
# takes it back from an agent that has not read it yet.
send() {
  tried='' forwards='' own_forward='' hidden=''
  while find_socket; do
    call_report
    result=$?
    [ -z "${BELFRY_SOCKET-}" ] || return "$result"
    # Only a refused connection, or a forward whose link has gone, shows that the bell did not sound.
    case $result:$socket in 7:* | 28:/tmp/belfry-*.ring) ;; *) return "$result" ;; esac
    tried="$tried<$socket>"
  done
  return 7
}

# Waits 0.2 s at most, and leaves a slow link to finish by itself. Fails if nothing took the bell.
ring() {
  # By exec, since a plain redirection keeps a copy of the caller's pipe open until the send ends.
  (
    exec </dev/null 2>/dev/null
    { send; (echo $?); exec >/dev/null; remove_stale_forwards; } &
    { sleep 0.2; echo 0; } &
  ) | {
    read -r result
    [ "$result" = 0 ] || [ "$result" = 28 ]
  }
}

# ring_ended NAME rings for a command that ended with $belfry_status. If that is unknown, the bell has no kind.
ring_ended() {
  case $belfry_status in
    # Whoever pressed Ctrl-C or Ctrl-Z is there already.
    130 | 146 | 148) return ;;
    0) : "${belfry_kind:=done}" ;;
    [1-9]*) : "${belfry_kind:=failed}" ;;
  esac
  : "${belfry_command:=$1}"
  # A plain ring never does this, since a terminal's own bell hook would then loop.
  # A BEL cannot say that the user may have just typed to the command, so then there is none.
  ring || [ -n "$belfry_read_input" ] || { printf '\a' >/dev/tty; } 2>/dev/null
}
