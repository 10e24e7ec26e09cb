# One background server runs the hooks of all of a user's Codex terminals. It has the parent and the
# variables of whichever Codex came first, and nothing tells which terminal a session is in.

# Judges the process that was last read.
is_codex_server() {
  [ "$program" = codex ] && ! has_tty && grep -q -e --managed-daemon "/proc/${caller:--}/cmdline"
}

# is_codex_client PID succeeds for a Codex of this user's that has a terminal and uses that server.
is_codex_client() {
  # shellcheck disable=SC3067 # Every sh of Linux has -O.
  [ -O "/proc/$1" ] && read_process "$1" && has_tty || return
  # A launcher of the same name is not a second Codex.
  [ "$(cat "/proc/$parent/comm")" != codex ] && ! grep -q -e --no-daemon "/proc/$1/cmdline"
}

# codex_works_in PID DIRECTORY. With -C, Codex itself stays where it was started.
codex_works_in() {
  asked=$(tr '\0' '\n' <"/proc/$1/cmdline" | sed -n -e 's/^--cd=//p' -e 's/^--cd$/-C/' -e '/^-C$/{n;p;}')
  case $asked in /*) ;; *) asked=/proc/$1/cwd/$asked ;; esac
  # shellcheck disable=SC3013 # Every sh of Linux has -ef.
  [ "$asked" -ef "$2" ]
}

# print_codex_clients DIRECTORY
print_codex_clients() {
  # shellcheck disable=SC2013 # One word for each.
  for found in $(grep -l -x codex /proc/[0-9]*/comm); do
    found=${found#/proc/} found=${found%/comm}
    if is_codex_client "$found" && codex_works_in "$found" "$1"; then echo "$found"; fi
  done
}

# print_typed_at PID... prints those whose tty has just been read. The kernel notes only the first read
# in each period of eight seconds.
print_typed_at() {
  period=$((($(date +%s) - 2) / 8))
  for found; do
    read_at=$(stat -L -c %X "/proc/$found/fd/0") && [ $((read_at / 8)) -ge "$period" ] && echo "$found"
  done
}

# print_unclaimed PID... prints those that are not known to show another session.
print_unclaimed() {
  for found; do
    read_process "$found" && ! grep -q -x "$found $started" "$turns"/*.client </dev/null && echo "$found"
  done
}

# Sets $belfry_pid to the one Codex that works in the session's directory, or that has just taken its prompt.
# shellcheck disable=SC2046 # One word for each.
choose_codex_client() {
  set -- $(print_codex_clients "$directory")
  if [ $# -gt 1 ] && [ "$meaning" = prompt ]; then
    set -- $(print_typed_at "$@")
    [ $# -lt 2 ] || set -- $(print_unclaimed "$@")
  fi
  [ $# = 1 ] && read_process "$1" || return
  belfry_pid=$1
  [ -z "$turn_file" ] || echo "$1 $started" >"$turn_file.client"
}

recall_codex_client() {
  [ -n "$turn_file" ] && read -r found found_started <"$turn_file.client" || return
  read_process "$found" && [ "$started" = "$found_started" ] && belfry_pid=$found
}

# Takes the process and the variables of the session's own Codex. Without it, the place is unknown.
find_codex_terminal() {
  belfry_pid=
  unset WINDOWID TMUX_PANE
  recall_codex_client || choose_codex_client || return
  for variable in BELFRY_IGNORE BELFRY_SOCKET DISPLAY LC_BELFRY STY TMUX TMUX_PANE WINDOWID ZELLIJ; do
    found=$(print_variable "$belfry_pid" "$variable")
    if [ -n "$found" ]; then export "$variable=$found"; else unset "$variable"; fi
  done
}
