# Writes a HookReport. The field numbers are those of report.proto.

# Names the tty of the process that was last read. The next login or pane may get the same pts, so
# the name ends with the session that holds it.
name_tty() {
  case $((tty_device / 256 % 4096)) in
    0) tty= ;;
    136) tty=pts/$((tty_device % 256 + (tty_device >> 20) * 256)):$session ;;
    *) tty=$tty_device:$session ;;
  esac
}

# Learns once what every copy of the report must say alike.
describe_event() {
  pid_start='' tty='' project_name='' pane_name=''
  read -r host </proc/sys/kernel/hostname || host=$(uname -n)
  read -r report_id </proc/sys/kernel/random/uuid || report_id=$$-$(date +%s)
  # An orphan's parent says nothing of who rang.
  [ "$belfry_pid" != 1 ] || belfry_pid=
  read_process "${belfry_pid:--}" && pid_start=$started && name_tty
  [ -n "$tty" ] || { read_process self && name_tty; }
}

print_cause() {
  number=0
  for cause in shell-hook news news-again prompt tool-end answer quiet-end session-end may-ask; do
    number=$((number + 1))
    [ "$cause" != "$belfry_cause" ] || print_number 1 "$number"
  done
}

# Prints the fields that say what happened.
print_event() {
  print_cause
  print_text 2 "$host" 255
  print_text 3 "${DISPLAY-}" 255
  print_number 4 "$belfry_pid"
  print_number 5 "$pid_start"
  # Under tmux or screen this names the terminal that the session began in.
  [ -n "${TMUX-}${STY-}" ] || print_number 6 "${WINDOWID-}"
  print_text 9 "$belfry_class" 2048
  print_text 10 "$belfry_title" 4096
  print_text 11 "$belfry_sound" 2048
  print_text 12 "$belfry_command" 2048
  print_text 13 "$belfry_kind" 16
  print_text 14 "$belfry_dir" 2048
  print_text 15 "$project_name" 255
  print_number 16 "$belfry_seconds"
  print_number 17 "$belfry_status"
  print_number 18 "$belfry_read_input"
  print_text 19 "$report_id" 64
  print_number 20 "${belfry_event_centis-}"
  print_text 22 "$tty" 64
  print_text 23 "${belfry_session-}" 64
  print_text 24 "${belfry_asker-}" 64
  print_text 25 "${belfry_wants-}" 128
  print_text 26 "${belfry_background-}" 1024
  [ -z "${TMUX-}${STY-}${ZELLIJ-}" ] || print_number 27 1
  print_text 28 "$pane_name" 255
}

print_login() {
  login_id=${socket#/tmp/belfry-}
  print_text 7 "${login_id%.ring}" 32
}

# Prints the report of an event that has just happened, as it is to go by $socket.
print_report() {
  print_event
  is_forward || return 0
  print_login
  if [ "$socket" != "$own_forward" ] || [ -n "$hidden" ]; then print_number 8 1; fi
}

# print_kept_report FILE BYTES AGE prints the report of an event that print_event wrote to the file.
print_kept_report() {
  cat "$1"
  size=$((size + $2))
  print_login
  print_number 8 1
  print_number 21 "$3"
}
