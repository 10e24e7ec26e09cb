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

# Prints a BellEvent in a gRPC frame. The field numbers are those of ring.proto.
print_bell() {
  LC_ALL=C
  format=
  size=0
  host=
  stat=
  # An orphan's parent says nothing of who rang.
  [ "$belfry_pid" != 1 ] || belfry_pid=
  { read -r host </proc/sys/kernel/hostname || host=$(uname -n); read -r stat <"/proc/${belfry_pid:--}/stat"; } 2>/dev/null
  add_text 4 "$host" 255
  add_text 5 "${DISPLAY-}" 255
  add_text 7 "$belfry_class" 2048
  add_text 10 "$belfry_title" 4096
  add_text 19 "$belfry_sound" 2048
  add_text 24 "$belfry_command" 2048
  add_text 25 "$belfry_kind" 16
  add_text 27 "$belfry_dir" 2048
  login=
  case $socket in /tmp/belfry-*.ring) login=${socket#/tmp/belfry-} login=${login%.ring} ;; esac
  add_text 35 "$login" 32
  if [ -n "$login" ] && { [ "$socket" != "$own_forward" ] || [ -n "$hidden" ]; }; then add_number 36 1; fi
  # The agent cannot look for a repository on this machine.
  project=
  [ -z "$login" ] || { find_project "$belfry_dir" && project=${project##*/}; }
  [ -z "$project" ] || add_text 39 "$project" 255
  add_number 9 "$belfry_pid"
  add_number 15 50
  add_number 32 "$belfry_seconds"
  add_number 33 "$belfry_status"
  add_number 34 "$belfry_from_hook"
  add_number 37 "$belfry_from_agent"
  add_number 38 "$belfry_may_repeat"
  add_number 41 "$belfry_after_tool"
  # A daemon with no agent before it plays this gain, which is an agent's default.
  format=$format'\225\001\303\365\050\076'
  size=$((size + 6))
  # Under tmux or screen this names the terminal that the session began in.
  [ -n "${TMUX-}${STY-}" ] || add_number 26 "${WINDOWID-}"
  # shellcheck disable=SC2086 # The fields of the stat line.
  set -- ${stat##*) }
  add_number 28 "${20-}"
  body=$format
  length=$size
  format='\0\0\0'
  add_byte $((length / 256))
  add_byte $((length % 256))
  # shellcheck disable=SC2059 # It holds nothing but our own escapes.
  printf "$format$body" "$host" "${DISPLAY-}" "$belfry_class" "$belfry_title" "$belfry_sound" \
    "$belfry_command" "$belfry_kind" "$belfry_dir" "$login" ${project:+"$project"}
}
