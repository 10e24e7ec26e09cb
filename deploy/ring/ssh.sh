# Runs ssh with this machine's Ring socket forwarded, or has it install or remove this file on the far machine.

# Succeeds if ssh's arguments ask for a shell or a command. Options may follow the host, too.
opens_session() {
  for _ in before_host after_host; do
    OPTIND=1
    while getopts :B:b:c:D:E:e:F:I:i:J:L:l:m:O:o:P:p:Q:R:S:W:w:GNsV option; do
      case $option in [GNOQsVW]) return 1 ;; esac
    done
    [ "$OPTIND" -le $# ] || break
    shift "$OPTIND"
  done
  return 0
}

# Prints the socket for ssh to forward, unless this run of it must be left as it is.
print_socket_to_forward() {
  opens_session "$@" && find_socket || return
  case $socket in *[]%\$]*) return 1 ;; /*) ;; *) socket=$PWD/$socket ;; esac
  settings=$(ssh -G "$@" </dev/null 2>/dev/null) || return
  case $settings in *'sessiontype none'* | *'sessiontype subsystem'*) return 1 ;; esac
  # A refusal of our forward must not end the login, and one of the user's own still must.
  case $settings in
    *'exitonforwardfailure yes'*)
      ! printf '%s\n' "$settings" | grep -qE '^((local|remote|dynamic)forward |tunnel [^f])' || return
      ;;
  esac
  printf %s "$socket"
}

# tell_master CONTROL_PATH OPTION... leaves out the user's settings, or their forwards would go too.
tell_master() {
  ssh -F /dev/null -S "$@" master </dev/null >/dev/null 2>&1
}

# share_connection SSH-ARGUMENT... fails if a connection that is to be shared refuses our forward,
# for which ssh would give up sharing and log in anew. A shared connection also keeps a forward
# after its login has ended, so each is noted beside the socket, for a later login to cancel.
share_connection() (
  control=$(ssh -G "$@" </dev/null 2>/dev/null | sed -n 's/^controlpath //p')
  [ -n "$control" ] || return 0
  notes=${belfry_socket%/*}
  # shellcheck disable=SC3065,SC3067 # Every sh of Linux has -k and -O.
  if [ -O "$notes" ] && [ ! -k "$notes" ]; then
    for note in "$notes"/ssh-*.forward; do
      if { read -r pid && read -r shared && read -r forward; } <"$note" && ! kill -0 "$pid"; then
        tell_master "$shared" -O cancel -R "$forward"
        rm -f "$note"
      fi
    done
    printf '%s\n' $$ "$control" "$belfry_forward" >"$notes/ssh-$LC_BELFRY.forward"
  fi 2>/dev/null
  ! tell_master "$control" -O check || tell_master "$control" -O forward -R "$belfry_forward"
)

# Each login has a socket of its own, whose name nobody can take beforehand.
run_ssh() {
  belfry_socket=$(print_socket_to_forward "$@") || exec ssh "$@"
  LC_BELFRY=$(od -An -N8 -tx1 /dev/urandom | tr -d ' \n')
  belfry_forward="/tmp/belfry-$LC_BELFRY.ring:[$belfry_socket]"
  share_connection "$@" || exec ssh "$@"
  export LC_BELFRY
  exec ssh -o ExitOnForwardFailure=no -o SendEnv=LC_BELFRY -R "$belfry_forward" "$@"
}

# check_host SSH-ARGUMENT... refuses arguments with which ssh would not run our script.
check_host() {
  [ $# -gt 0 ] || refuse "$belfry_task needs a host"
  # ssh refuses a second word beside a RemoteCommand.
  settings=$(ssh -o RemoteCommand=sh -G "$@" </dev/null 2>/dev/null) || refuse "$belfry_task takes ssh's options and one host"
  case $settings in
    *'stdinnull yes'* | *'sessiontype none'* | *'forkafterauthentication yes'*) refuse "$belfry_task cannot work with -n, -N or -f" ;;
  esac
}

# as_printer NAME prints a function that prints our input.
as_printer() {
  echo "$1() { cat <<'END OF THE TEXT'"
  cat
  printf 'END OF THE TEXT\n}\n'
}

# print_far_settings AGENT. opencode runs us with no shell to expand the tilde.
print_far_settings() {
  # shellcheck disable=SC2088
  print_agent_settings "$1" '~/.local/bin/belfry-ring' | sed 's|("~/|(process.env.HOME + "/|'
}

print_installer() {
  as_printer print_copy <"$0"
  for agent in claude codex gemini copilot opencode aider; do
    print_far_settings "$agent" | as_printer "print_${agent}_settings"
  done
  print_far_settings gemini | as_printer print_gemini_extension_settings
  echo '{"name": "belfry", "version": "1.0.0"}' | as_printer print_gemini_manifest_settings
  load_installed && printf %s "$data"
  load_installer && printf %s "$data"
}

print_uninstaller() {
  load_installed && printf %s "$data"
  load_uninstaller && printf %s "$data"
}

# run_by_ssh PRINTER SSH-ARGUMENT... runs the script that the function prints. The far user's shell may be
# of any kind, so it is asked only to run sh.
run_by_ssh() {
  printer=$1
  shift
  check_host "$@"
  "$printer" | ssh -T -o RemoteCommand=none "$@" sh
}
