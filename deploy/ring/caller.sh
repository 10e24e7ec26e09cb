# Finds the coding agent whose hook this is. Its process stands for the bell's place, since a hook
# may have no tty, and the shell that ran it may be gone by the time xbelld looks.

has_tty() {
  # shellcheck disable=SC2086 # The fields that read_process has read.
  set -- ${fields##*) }
  [ "$5" != 0 ]
}

# Moves $belfry_pid up past the shells that ran us. Sets $is_shared if that leads to Codex's
# background server, which runs the hooks of all of a user's Codex terminals.
find_caller() {
  is_shared=
  for _ in 1 2 3 4; do
    read_process "$belfry_pid" || return
    case $program in sh | ash | dash | bash | zsh | fish | ksh | belfry-ring) ;; *) break ;; esac
    # Above a terminal's own shell there is only the terminal.
    if [ "$parent" -le 1 ] || { [ "$session" = "$belfry_pid" ] && has_tty; }; then break; fi
    belfry_pid=$parent
  done
  if [ "$program" = codex ] && ! has_tty && grep -q -e --managed-daemon "/proc/$belfry_pid/cmdline"; then
    is_shared=1
  fi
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

# find_codex_terminal DIRECTORY sets $belfry_pid to the one Codex that works there. The server has the
# parent and the variables of whichever Codex came first, so without that one the place is unknown.
find_codex_terminal() {
  belfry_pid='' clients=''
  unset WINDOWID TMUX_PANE
  # shellcheck disable=SC2013 # One word for each.
  for found in $(grep -l -x codex /proc/[0-9]*/comm); do
    found=${found#/proc/} found=${found%/comm}
    if is_codex_client "$found" && codex_works_in "$found" "$1"; then clients="$clients $found"; fi
  done
  case $clients in '' | ' '*' '*) return ;; esac
  belfry_pid=${clients# }
  for variable in BELFRY_SOCKET DISPLAY LC_BELFRY STY TMUX TMUX_PANE WINDOWID ZELLIJ; do
    found=$(tr '\0' '\n' <"/proc/$belfry_pid/environ" | sed -n "s/^$variable=//p")
    if [ -n "$found" ]; then export "$variable=$found"; else unset "$variable"; fi
  done
}

# Writes a BEL to the caller's terminal, which may not be ours.
ring_callers_terminal() {
  for terminal in /dev/tty "/proc/$belfry_pid/fd/2" "/proc/$belfry_pid/fd/1" "/proc/$belfry_pid/fd/0"; do
    [ -c "$terminal" ] && ([ -t 1 ] && printf '\a') >>"$terminal" && return
  done
}
