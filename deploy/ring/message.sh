# The message is built as a format for printf, with the texts as its arguments.
add_byte() {
  format=$format\\$(($1 / 64))$(($1 / 8 % 8))$(($1 % 8))
  size=$((size + 1))
}

add_varint() {
  rest=$1
  while [ "$rest" -ge 128 ]; do
    add_byte $((rest % 128 + 128))
    rest=$((rest / 128))
  done
  add_byte "$rest"
}

# add_number FIELD VALUE, unless the value is no number
add_number() {
  case $2 in '' | 0?* | *[!0-9]* | ???????????????*) return ;; esac
  add_varint $(($1 * 8))
  add_varint "$2"
}

# add_text FIELD TEXT MAX_BYTES
add_text() {
  length=${#2}
  [ "$length" -le "$3" ] || length=$3
  add_varint $(($1 * 8 + 2))
  add_varint "$length"
  format=$format%.${length}s
  size=$((size + length))
}

# Prints a HookReport in a gRPC frame. The field numbers are those of report.proto.
print_report() {
  LC_ALL=C
  format=
  size=0
  host=
  stat=
  # An orphan's parent says nothing of who rang.
  [ "$belfry_pid" != 1 ] || belfry_pid=
  { read -r host </proc/sys/kernel/hostname || host=$(uname -n); read -r stat <"/proc/${belfry_pid:--}/stat"; } 2>/dev/null
  add_text 2 "$host" 255
  add_text 3 "${DISPLAY-}" 255
  add_text 9 "$belfry_class" 2048
  add_text 10 "$belfry_title" 4096
  add_text 11 "$belfry_sound" 2048
  add_text 12 "$belfry_command" 2048
  add_text 13 "$belfry_kind" 16
  add_text 14 "$belfry_dir" 2048
  login=
  case $socket in /tmp/belfry-*.ring) login=${socket#/tmp/belfry-} login=${login%.ring} ;; esac
  add_text 7 "$login" 32
  if [ -n "$login" ] && { [ "$socket" != "$own_forward" ] || [ -n "$hidden" ]; }; then add_number 8 1; fi
  # The agent cannot look for a repository on this machine.
  project=
  [ -z "$login" ] || { find_project "$belfry_dir" && project=${project##*/}; }
  [ -z "$project" ] || add_text 15 "$project" 255
  add_number 4 "$belfry_pid"
  add_number 16 "$belfry_seconds"
  add_number 17 "$belfry_status"
  add_number 18 "$belfry_read_input"
  add_number 20 "${belfry_event_centis-}"
  add_text 23 "${belfry_session-}" 64
  add_text 24 "${belfry_asker-}" 64
  add_text 25 "${belfry_wants-}" 128
  add_text 26 "${belfry_background-}" 1024
  case $belfry_cause in
    shell-hook) add_number 1 1 ;;
    news) add_number 1 2 ;;
    news-again) add_number 1 3 ;;
    prompt) add_number 1 4 ;;
    tool-end) add_number 1 5 ;;
    answer) add_number 1 6 ;;
    quiet-end) add_number 1 7 ;;
    session-end) add_number 1 8 ;;
    may-ask) add_number 1 9 ;;
  esac
  # Under tmux or screen this names the terminal that the session began in.
  [ -n "${TMUX-}${STY-}" ] || add_number 6 "${WINDOWID-}"
  # shellcheck disable=SC2086 # The fields of the stat line.
  set -- ${stat##*) }
  add_number 5 "${20-}"
  body=$format
  length=$size
  format='\0\0\0'
  add_byte $((length / 256))
  add_byte $((length % 256))
  # shellcheck disable=SC2059 # It holds nothing but our own escapes.
  printf "$format$body" "$host" "${DISPLAY-}" "$belfry_class" "$belfry_title" "$belfry_sound" \
    "$belfry_command" "$belfry_kind" "$belfry_dir" "$login" ${project:+"$project"} \
    "${belfry_session-}" "${belfry_asker-}" "${belfry_wants-}" "${belfry_background-}"
}
