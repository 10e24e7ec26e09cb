# shellcheck shell=sh
# bellctl focus is bound to a key, and Java would take half a second to start. So curl makes the call,
# and the agent makes the words. bellctl sources this, with $lib set.

# shellcheck source=deploy/ring/seat.sh
. "${lib:?}/seat.sh"
# shellcheck source=deploy/ring/frame.sh
. "$lib/frame.sh"

newline='
'

# Sets $directory as UserPaths.sockets does. Fails where only Java can tell, or has a fault to report.
find_directory() {
  directory=
  case ${HOME-} in /*) directory=$HOME/.local/state/belfry/run ;; esac
  case ${XDG_STATE_HOME-} in /*) directory=$XDG_STATE_HOME/belfry/run ;; esac
  case ${XDG_RUNTIME_DIR-} in /*) [ ! -w "$XDG_RUNTIME_DIR" ] || directory=$XDG_RUNTIME_DIR/belfry ;; esac
  [ ! -d "$directory/sockets" ] || directory=$directory/sockets
  # shellcheck disable=SC3067 # Every sh of Linux has -O.
  [ -O "$directory" ]
}

# Sets $socket to the next to try, in the order of ControlSockets.nearestAgent.
find_agent() {
  if [ -n "${DISPLAY-}" ]; then
    name_seat "$directory"
    try_sockets "$directory/$seat.control" "$directory/nodisplay.control"
  else
    try_sockets "$directory/nodisplay.control" "$directory"/x*.control
  fi
}

# call_focus [N] prints the reply, and then "asked" if the request may have been sent. A stopped agent
# would act on it much later, so it is sent only once the agent has answered a call that does nothing.
# The two calls name different hosts because curl 7.88 cannot use such a connection twice.
call_focus() {
  position=${1-}
  set -- -s --noproxy '*' --http2-prior-knowledge --unix-socket "$socket" -H content-type:application/grpc -H te:trailers
  print_frame print_number 1 "$position" | curl -q --fail-early \
    "$@" --max-time 1 -X POST http://greeting/belfry.v1.Control/None --next \
    "$@" --max-time 60 --data-binary @- -D - -w '\nasked' http://belfry/belfry.v1.Control/FocusInWords
}

# print_words OUTCOME [PREFIX] prints the rest of the reply's line that begins with that word, if it has one.
print_words() {
  case $reply in *"$newline$1 "*) ;; *) return 1 ;; esac
  words=${reply#*"$newline$1 "}
  printf '%s%s\n' "${2-}" "${words%%"$newline"*}"
}

give_up() {
  echo "bellctl: $1" >&2
  exit 1
}

# focus_without_java [N] exits, unless it is sure that no agent has acted. Java can then take over.
focus_without_java() {
  command -v curl >/dev/null && find_directory || return 0
  tried=
  while find_agent; do
    # bash would warn of the NULs in the reply's frame.
    { reply=$(call_focus "$@"); } 2>/dev/null
    result=$?
    # A killed agent leaves its socket behind.
    [ "$result" != 7 ] || { tried="$tried<$socket>" && continue; }
    ! print_words arrived || exit 0
    ! print_words stopped || exit 1
    ! print_words failed 'bellctl: ' >&2 || exit 1
    case $result:$reply in
      # The agent is busy, or does not know the call.
      *'grpc-status: 8'* | *'grpc-status: 12'*) return 0 ;;
      28:*"${newline}asked") give_up 'no answer' ;;
      *"${newline}asked") give_up 'it hung up' ;;
      *) return 0 ;;
    esac
  done
  give_up 'no agent is running for this user or display; run bellctl setup, or xbelld'
}
