# Rings for a long line that a shell's hook reports. The report comes on a pipe, so that the line is
# in no process's arguments or environment. It begins with one line of words:
#
#   SHELL MILLISECONDS STATUS PIPESTATUS...
#
# Records follow, each of the byte 036, a key, a space and any text:
#
#   aliases   as bash's "alias -p" prints them
#   line      the line, if the shell is sure of it; or else
#   recent    an entry of the history that may be the line, with
#   first     the first simple command that really ran, and
#   last      the last one, where those are known

# has_read_input ACCESS_TIME NOW MILLISECONDS succeeds if the line read from its tty just before it
# ended. The kernel moves a tty's access time only at the first read in each period of 8 s. Input in
# the first 2 s is probably a password for sudo, so it does not count as the user leaving the program.
has_read_input() {
  case $1:$2 in :* | *: | *[!0-9:]*) return 1 ;; esac
  [ "$3" -ge 0 ] && [ $((($1 - $2) * 1000 + $3)) -ge 2000 ] && [ "$2" -le $(($1 / 8 * 8 + 8)) ]
}

# It runs in a subshell, so that no text of the line can reach curl in a variable that the user
# happens to export.
print_verdict() (
  set -f
  define_marks
  load_word_reader && script=$data && load_line_reader
  # shellcheck disable=SC2086 # One word for each status.
  LC_ALL=C awk -v "shell=$belfry_shell" "$script$data" | judge_line $belfry_statuses
)

ring_for_line() {
  read -r belfry_shell belfry_millis belfry_statuses || return
  ! was_interrupted "${belfry_statuses%% *}" || return
  print_verdict | {
    read -r belfry_status belfry_name || exit 0
    belfry_cause=shell-hook
    [ "$belfry_millis" -lt 0 ] || belfry_seconds=$(((belfry_millis + 500) / 1000))
    ! has_read_input "$1" "$2" "$belfry_millis" || belfry_read_input=1
    ring_ended "$belfry_name"
  }
}

# take_line SHELL_PID makes the prompt wait only until we have the tty's access time, which reading
# the next line would move.
take_line() {
  belfry_pid=$1
  set -- "$([ -c "/proc/$1/fd/0" ] && stat -L -c %X "/proc/$1/fd/0")" "$(date +%s)"
  exec 3<&0
  ring_for_line "$@" <&3 &
}
