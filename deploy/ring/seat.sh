# Names this display's sockets, as Sockets.java does. bellctl's focus.sh uses this file too.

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
