# On a far machine, finds the sockets that belfry-ring --ssh has forwarded, one for each login.

is_forward() {
  case $socket in /tmp/belfry-*.ring) ;; *) return 1 ;; esac
}

# Sets $forwards to this user's, the newest first. Anyone may put a socket or a link in /tmp.
list_forwards() {
  forwards=
  for forward in /tmp/belfry-*.ring; do
    case ${forward#/tmp/belfry-} in *[!0-9a-f]*.ring) continue ;; esac
    [ ! -S "$forward" ] || forwards="$forwards $forward"
  done
  [ -n "$forwards" ] || return
  # find takes the type and the owner from one look, between which nobody can swap the file.
  # shellcheck disable=SC2086 # One word for each.
  forwards=$(find $forwards -prune -type s -user "$(id -u)" -exec ls -dt {} + 2>/dev/null)
  [ -n "$forwards" ]
}

# read_process PID sets $program, $parent, $session, $tty_device and $started, in hundredths of a second from boot.
read_process() {
  { read -r fields <"/proc/$1/stat"; } 2>/dev/null || return
  program=${fields#*\(} program=${program%\)*}
  # shellcheck disable=SC2086 # The fields after the name.
  set -- ${fields##*) }
  parent=$2 session=$4 tty_device=$5 started=${20}
}

# print_variable PID NAME prints the value with which the process began.
print_variable() {
  { tr '\0' '\n' <"/proc/$1/environ"; } 2>/dev/null | sed -n "s/^$2=//p"
}

# Sets $shown_by to a process in the login that shows this shell, and $hidden if it may not be on show.
# tmux outlives its logins, so there it is the session's latest client.
find_shown_by() {
  shown_by=self hidden=${STY-}${ZELLIJ-}
  # A coding agent's hook may have a session of its own, and outlive its parent.
  [ "${belfry_task-}" != --hook ] || shown_by=${belfry_pid:-self}
  [ -n "${TMUX-}" ] || return 0
  # shellcheck disable=SC2046 # The time, the pid, and the panes on show.
  set -- $(tmux list-clients -t "${TMUX_PANE:-\$${TMUX##*,}}" \
    -F '#{client_activity} #{client_pid} #{?window_zoomed_flag,#{pane_id},#{P:#{pane_id} }}' 2>/dev/null |
    sort -n | tail -n 1)
  shown_by=${2:--}
  case " $* " in *" ${TMUX_PANE:--} "*) ;; *) hidden=yes ;; esac
}

# Sets $pane_name, since an agent cannot ask a multiplexer on another machine. tmux's bell hook knows
# only the window.
name_pane() {
  [ -z "$pane_name" ] || return 0
  if [ -z "${TMUX-}" ]; then
    pane_name=${ZELLIJ_SESSION_NAME:+zellij $ZELLIJ_SESSION_NAME}
  elif [ -n "${BELFRY_TMUX_WINDOW-}" ]; then
    pane_name=$(tmux -u display-message -p -t "$BELFRY_TMUX_WINDOW" 'tmux #S:#I')
  elif [ -n "${TMUX_PANE-}" ]; then
    pane_name=$(tmux -u display-message -p -t "$TMUX_PANE" 'tmux #S:#I#{?#{==:#{window_panes},1},,.#P}')
  fi
}

# Succeeds if $shown_by is in an ssh login. $login is then the process that sshd started, at
# $login_started, and $started is sshd's own time.
find_login() {
  read_process "$shown_by" && login=$session && read_process "$login" || return
  # In a container sshd may be process 1, and so the parent of every orphan.
  while [ "$parent" -gt 1 ]; do
    login_started=$started above=$parent
    read_process "$above" || return
    case $program in sshd | sshd-session | dropbear) return 0 ;; esac
    login=$above
  done
  return 1
}

# Succeeds under "ssh HOST COMMAND", where the login and its forward may end as soon as we do. sshd
# begins the name of an interactive login's shell with a dash.
is_in_ssh_command() {
  [ -n "${SSH_CONNECTION-}" ] && shown_by=self && find_login || return
  read -r login_command <"/proc/$login/cmdline"
  [ "$login_command" = "${login_command#-}" ]
}

# print_times FILE... prints TIME:FILE for each, in hundredths of a second. busybox has no %.2Y.
print_times() {
  stat -c '%Y %y %n' "$@" 2>/dev/null | sed 's| [^.]*\.\(..\)[^/]*|\1:|'
}

# Prints the time likewise. busybox has no %N either, but a new process's files have the present time.
print_now() {
  now=$(date +%s%N)
  case $now in
    *[!0-9]* | ??????????) now=$(print_times /proc/self/stat) && echo "${now%%:*}" ;;
    *) echo "${now%???????}" ;;
  esac
}

# For an sshd that passes no variable on. It makes a login's socket just before it starts the shell.
# If two logins were that close, the socket may be the other's, whose terminal does not show this one.
find_forward_by_time() {
  read -r before _ </proc/uptime && now=$(print_now) && read -r after _ </proc/uptime || return
  case $now in '' | *[!0-9]*) return ;; esac
  # In hundredths of a second, with 3 to spare for the coarseness of each clock.
  earliest=$((now - ${after%.*}${after#*.} + started - 3))
  latest=$((now - ${before%.*}${before#*.} + login_started + 3))
  close=0
  # shellcheck disable=SC2086 # One word for each.
  for forward in $(print_times $forwards); do
    made=${forward%%:*}
    if [ "$made" -ge "$earliest" ] && [ "$made" -le "$latest" ]; then
      : "${own_forward:=${forward#*:}}"
      [ "$made" -lt $((latest - 200)) ] || close=$((close + 1))
    fi
  done
  [ "$close" = 1 ] || hidden=yes
}

# Sets $first_forwards to those that come before this machine's own agent, and $last_forwards to
# those that come after it. $own_forward is that of this login.
find_forwards() {
  first_forwards='' last_forwards='' own_forward='' hidden=''
  list_forwards || return 0
  find_shown_by
  if find_login; then
    named=$(print_variable "$login" LC_BELFRY)
    if [ -n "$named" ]; then own_forward=/tmp/belfry-$named.ring; else find_forward_by_time; fi
    # After a dropped link sshd keeps listening, so a newer login is the next best.
    # A login with no forward may be from anywhere, so it is given none, and its terminal gets a BEL.
    newer=
    for forward in $forwards; do
      [ "$forward" != "$own_forward" ] || { first_forwards="$forward $newer" && break; }
      newer="$newer $forward"
    done
  else
    for forward in $forwards; do
      [ "$forward" != "/tmp/belfry-${LC_BELFRY-}.ring" ] || last_forwards=$forward
    done
    last_forwards="$last_forwards $forwards"
  fi
}

# sshd never removes a socket. The kernel lists only those of our own network namespace, so one that
# it does not list is tried as well.
remove_stale_forwards() {
  for forward in $forwards; do
    grep -q " $forward\$" /proc/net/unix || curl -q -s --noproxy '*' --max-time 1 --unix-socket "$forward" http://belfry/
    [ $? != 7 ] || rm -f "$forward"
  done </dev/null >/dev/null 2>&1
}
