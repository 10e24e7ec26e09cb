# Does whatever is more than a plain ring: runs a command or ssh, or takes a hook's report
# or a coding agent's event.

# Sets $belfry_uptime in hundredths of a second, which takes no process.
read_uptime() {
  { read -r belfry_uptime _ </proc/uptime; } 2>/dev/null && belfry_uptime=${belfry_uptime%.*}${belfry_uptime#*.}
}

run_and_ring() {
  belfry_began=
  ! read_uptime || belfry_began=$belfry_uptime
  trap : INT QUIT
  (exec "$@")
  belfry_status=$?
  trap - INT QUIT
  [ -z "$belfry_began" ] || ! read_uptime || belfry_seconds=$(((belfry_uptime - belfry_began + 50) / 100))
  ring_ended "$(set -f && define_marks && name_command "$belfry_status" "$@"; printf %s "$name")"
  # So that a loop around us ends on Ctrl-C too.
  [ "$belfry_status" != 130 ] || kill -INT $$
  exit "$belfry_status"
}

# The report is judged in a subshell, so that none of its text can reach curl in a variable that
# the user happens to export.
ring_for_report() {
  judge_report "$@" | {
    read -r belfry_seconds belfry_status belfry_name || exit 0
    belfry_cause=shell-hook
    ring_ended "$belfry_name"
  }
}

case $belfry_task in
  run) run_and_ring "$@" ;;
  --ssh) run_ssh "$@" ;;
  --ssh-install) install_by_ssh "$@" ;;
  --hook)
    exec >/dev/null 2>&1
    run_agent_hook "$@"
    exit 0
    ;;
  --report)
    # The value is the shell's pid. Its prompt waits only until we have its tty's access time, which
    # reading the next line would move.
    belfry_pid=$belfry_value
    belfry_typed=$([ -c "/proc/$belfry_pid/fd/0" ] && stat -L -c %X "/proc/$belfry_pid/fd/0")
    belfry_now=$(date +%s%N)
    exec 3<&0
    ring_for_report "$belfry_typed" "$belfry_now" <&3 &
    ;;
esac
