# Finds the socket to ring. The names and directories are those of Sockets.java and UserPaths.java.

# name_seat DIRECTORY... sets $seat to what an agent on this display names its files for.
name_seat() {
  seat_display=${DISPLAY-}
  case ${seat_display##*:} in *.*) seat_display=${seat_display%.*} ;; esac
  case $seat_display in unix:*) seat_display=${seat_display#unix} ;; esac
  case $seat_display in
    '') seat=agent ;;
    :*[!0-9]* | [!:]*) look_up_seat "$@" ;;
    *) seat=x${seat_display#:} ;;
  esac
}

# An agent on a display such as localhost:10 writes that display into the file SEAT.display.
look_up_seat() {
  seat=agent
  for directory; do
    for seat_note in "$directory"/*.display; do
      if [ -f "$seat_note" ] && read -r noted_display <"$seat_note" && [ "$noted_display" = "$seat_display" ]; then
        seat=${seat_note##*/}
        seat=${seat%.display}
      fi
    done
  done
}

# try_sockets SOCKET... sets $socket to the first that is there. One that a killed agent left behind
# has been tried.
try_sockets() {
  for socket; do
    case ${tried-} in *"<$socket>"*) continue ;; esac
    [ ! -S "$socket" ] || return 0
  done
  return 1
}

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
