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

case $belfry_task in
  run) run_and_ring "$@" ;;
  --ssh) run_ssh "$@" ;;
  --ssh-install) run_by_ssh print_installer "$@" ;;
  --ssh-uninstall) run_by_ssh print_uninstaller "$@" ;;
  --watch-kept) watch_for_forward ;;
  --hook)
    exec >/dev/null 2>&1
    run_agent_hook "$@"
    exit 0
    ;;
  --line) take_line "$belfry_value" ;;
esac
