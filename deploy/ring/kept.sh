# Sends the events that keep.sh has kept. A login that only attaches a tmux runs nothing of ours, and a
# link may come back with no login at all, so one process watches for a forward while any event is kept.

# Sends every event by $socket, the oldest first. Returns call_report's status for the first that fails.
send_kept() {
  has_kept || return 0
  forget_oldest
  for event in "$kept"/1*; do
    facts=$(stat -c '%s %Y' "$event") || continue
    age=$(($(date +%s) - ${facts#* }))
    [ "$age" -gt 0 ] || age=1
    call_report 3 print_kept_report "$event" "${facts% *}" "$age"
    sent=$?
    # An event that the agent refuses must not hold up the rest for ever.
    [ "$sent" = 0 ] || [ "$sent" = 22 ] || return "$sent"
    rm -f "$event"
  done
}

# Tries each login, the newest first. One that has no agent behind it is not tried again, since its ssh
# would complain on the user's screen each time.
send_kept_by_any_forward() {
  list_forwards
  for socket in $forwards; do
    case $agentless in *"<$socket>"*) continue ;; esac
    send_kept
    case $? in 0) return ;; 7 | 28) ;; *) agentless="$agentless<$socket>" ;; esac
  done
}

# A new watcher takes over by writing its pid, so no lock can be left behind.
is_still_watcher() {
  read -r watcher <"$watcher_file" && [ "$watcher" = $$ ] && has_kept
}

# await_new_forward SECONDS SOCKETS ends early if /tmp no longer has just those sockets.
await_new_forward() {
  left=$1 known=$2
  while set -- /tmp/belfry-*.ring && [ "$*" = "$known" ] && [ "$left" -gt 0 ] && is_still_watcher; do
    sleep 1
    left=$((left - 1))
  done
}

watch_for_forward() {
  trap '' HUP TSTP
  find_kept && cd / || return
  # Several machines may share a home directory.
  watcher_file=$kept/.watcher-$(uname -n) agentless='' pause=0
  echo $$ >"$watcher_file"
  while forget_oldest && is_still_watcher; do
    sockets=$(echo /tmp/belfry-*.ring)
    send_kept_by_any_forward
    # sh cannot close a descriptor above 9, and one that we inherited may be a lock of the user's.
    # shellcheck disable=SC2010
    ! ls /proc/self/fd/ | grep -q .. || return
    # sshd holds on to each try over a dropped link, so the tries grow rarer.
    pause=$((pause + 2))
    await_new_forward "$pause" "$sockets"
  done
}

# It is a new shell, since a fork of this one would show a wrapped command among its arguments.
start_watcher() {
  # A coding agent's hook ignores TERM, but what stays for days must not hold up a shutdown.
  trap - TERM
  /bin/sh "$0" --watch-kept </dev/null >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&- &
}
