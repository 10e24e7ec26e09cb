# Writes a gRPC message. Whatever prints a part of it also adds its length to $size. bellctl's
# focus.sh uses this file too.

print_byte() {
  # shellcheck disable=SC2059 # It is an octal escape.
  printf "\\$(($1 / 64))$(($1 / 8 % 8))$(($1 % 8))"
  size=$((size + 1))
}

print_varint() {
  rest=$1
  while [ "$rest" -ge 128 ]; do
    print_byte $((rest % 128 + 128))
    rest=$((rest / 128))
  done
  print_byte "$rest"
}

# print_number FIELD VALUE, unless the value is no number
print_number() {
  case $2 in '' | 0?* | *[!0-9]* | ???????????????*) return ;; esac
  print_varint $(($1 * 8))
  print_varint "$2"
}

# print_text FIELD TEXT MAX_BYTES
print_text() {
  [ -n "$2" ] || return 0
  LC_ALL=C
  length=${#2}
  [ "$length" -le "$3" ] || length=$3
  print_varint $(($1 * 8 + 2))
  print_varint "$length"
  printf "%.${length}s" "$2"
  size=$((size + length))
}

# print_frame COMMAND... prints the command's fields as a gRPC frame. That begins with its length, so
# the command is first run only to be measured.
print_frame() {
  size=0
  "$@" >/dev/null
  for byte in 0 0 0 $((size / 256)) $((size % 256)); do print_byte "$byte"; done
  "$@"
}
