# Runs ssh with this machine's Ring socket forwarded, or has it install this file on the far machine.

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
  # A refusal of our forward must not end the login, and one of the user's own still must.
  case $settings in
    *'exitonforwardfailure yes'*)
      ! printf '%s\n' "$settings" | grep -qE '^((local|remote|dynamic)forward |tunnel [^f])' || return
      ;;
  esac
  printf %s "$socket"
}

# Each login has a socket of its own, whose name nobody can take beforehand.
run_ssh() {
  belfry_socket=$(print_socket_to_forward "$@") || exec ssh "$@"
  LC_BELFRY=$(od -An -N8 -tx1 /dev/urandom | tr -d ' \n')
  export LC_BELFRY
  exec ssh -o ExitOnForwardFailure=no -o SendEnv=LC_BELFRY -R "/tmp/belfry-$LC_BELFRY.ring:[$belfry_socket]" "$@"
}

# The far user's shell may be of any kind, so it is asked only to run sh.
install_by_ssh() {
  [ $# -gt 0 ] || refuse '--ssh-install needs a host'
  {
    echo "print_copy() { cat <<'END OF THE COPY'"
    cat "$0"
    printf 'END OF THE COPY\n}\n'
    load_installer && printf %s "$data"
  } | ssh -T -o RemoteCommand=none "$@" sh
}
