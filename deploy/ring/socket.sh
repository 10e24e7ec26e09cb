# Finds the socket to ring. The directories are those of UserPaths.java.

# Sets $socket to the first that is there: this ssh login's, this display's agent's, any agent's, the
# daemon's, then any login's.
find_socket() {
  if [ -n "${BELFRY_SOCKET-}" ]; then
    try_sockets "${BELFRY_SOCKET#unix:}"
    return
  fi
  [ -n "${tried-}" ] || find_forwards
  # shellcheck disable=SC2086 # One word for each.
  ! try_sockets $first_forwards || return 0
  # cron, su and env -i leave us without the variables that the agent had.
  set --
  if [ -w "${XDG_RUNTIME_DIR-}" ]; then
    set -- "$XDG_RUNTIME_DIR/belfry"
  else
    for directory in /run/user/*; do
      # shellcheck disable=SC3067 # Every sh of Linux has -O.
      [ ! -O "$directory" ] || set -- "$@" "$directory/belfry"
    done
  fi
  home=${HOME:-$(getent passwd "$(id -u)" | cut -d: -f6)}
  set -- "$@" "${XDG_STATE_HOME:-$home/.local/state}/belfry/run"
  for directory; do
    shift
    [ ! -d "$directory/sockets" ] || directory=$directory/sockets
    set -- "$@" "$directory"
  done
  name_seat "$@"
  for directory; do
    try_sockets "$directory/$seat.ring" && return
    # The first agent in a directory has its display's name on its control socket alone.
    [ -S "$directory/$seat.control" ] && try_sockets "$directory/agent.ring" && return
  done
  for directory; do try_sockets "$directory/agent.ring" "$directory"/[nx]*.ring && return; done
  for directory; do try_sockets "$directory/soundd.ring" && return; done
  # shellcheck disable=SC2086
  try_sockets $last_forwards
}
