# shellcheck shell=sh
# Sets $socket to the first that is there: this display's agent's, any agent's, then the daemon's.
find_socket() {
  socket=${BELFRY_SOCKET-}
  socket=${socket#unix:}
  [ -z "$socket" ] || { [ -S "$socket" ] && return; } || return
  directory=${XDG_STATE_HOME:-${HOME-}/.local/state}/belfry/run
  [ ! -w "${XDG_RUNTIME_DIR-}" ] || directory=$XDG_RUNTIME_DIR/belfry
  [ ! -d "$directory/sockets" ] || directory=$directory/sockets
  seat=${DISPLAY-}
  seat=${seat##*:}
  set -- "$directory/x${seat%.*}.ring" "$directory/agent.ring" "$directory"/[nx]*.ring "$directory/soundd.ring"
  for socket; do
    # One that a killed agent left behind has been tried.
    case ${tried-} in *"<$socket>"*) continue ;; esac
    [ ! -S "$socket" ] || return 0
  done
  return 1
}
