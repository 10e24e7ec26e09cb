# print_hook SHELL prints what that shell evaluates at its start.
print_hook() {
  # The hook calls us by our full path, since a copy need not be on the PATH.
  case $0 in /*) path=$0 ;; *) path=$PWD/$0 ;; esac
  case $1:$path in fish:*\\*) path=$(printf %s "$path" | sed 's/\\/\\\\/g') ;; esac
  case $path in *\'*) path=$(printf %s "$path" | sed "s/'/'\\\\''/g") ;; esac
  case $1 in
    bash) load_bash_hook && assignment=_belfry_ring= ;;
    zsh) load_zsh_hook && assignment=_belfry_ring= ;;
    fish) load_fish_hook && assignment='set -g _belfry_ring ' ;;
    *) refuse "--init takes bash, zsh or fish, not \"$1\"" ;;
  esac
  printf "%s'%s'\n%s" "$assignment" "$path" "$data"
}

# Every new shell waits for this, so it ends before the rest of the file is parsed.
if [ "$belfry_task" = --init ]; then
  print_hook "$belfry_value"
  [ -z "${SSH_CONNECTION-}" ] || ! list_forwards || (
    exec >/dev/null 2>&1
    remove_stale_forwards &
    ! has_kept || start_watcher
  )
  exit
fi
