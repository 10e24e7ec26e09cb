# shellcheck shell=sh
belfry_class='' belfry_command='' belfry_kind='' belfry_title='' belfry_sound='' belfry_dir=''
while [ $# -gt 0 ]; do
  belfry_option=${1%%=*}
  case $1 in
    --help | -h) usage && exit ;;
    --version) echo 'belfry-ring (Belfry) @VERSION@' && exit ;;
    --)
      shift
      [ $# -gt 0 ] || refuse 'expected a command after --'
      trap : INT QUIT
      (exec "$@")
      belfry_status=$?
      trap - INT QUIT
      name_command "$@"
      ring_ended "$belfry_status"
      # So that a loop around us ends on Ctrl-C too.
      [ "$belfry_status" != 130 ] || kill -INT $$
      exit "$belfry_status"
      ;;
    --class=* | --command=* | --kind=* | --title=* | --sound=* | --init=*) belfry_value=${1#*=} ;;
    --class | --command | --kind | --title | --sound | --init | --ended)
      [ $# -gt 1 ] || refuse "$1 needs a value"
      shift
      belfry_value=$1
      ;;
    *) refuse "unknown option \"$1\"" ;;
  esac
  shift
  case $belfry_option in
    --class) belfry_class=$belfry_value ;;
    --command) belfry_command=$belfry_value ;;
    --title) belfry_title=$belfry_value ;;
    --sound) belfry_sound=$belfry_value ;;
    --kind)
      case $belfry_value in
        [Dd][Oo][Nn][Ee] | [Ff][Aa][Ii][Ll][Ee][Dd] | [Aa][Tt][Tt][Ee][Nn][Tt][Ii][Oo][Nn]) belfry_kind=$belfry_value ;;
        *) refuse "--kind takes done, failed or attention, not \"$belfry_value\"" ;;
      esac
      ;;
    --init) print_hook "$belfry_value" && exit ;;
    --ended)
      set -f
      # shellcheck disable=SC2086 # The words of the line.
      name_command ${BELFRY_LINE-}
      set +f
      # The end of a program that one sits in is no news.
      case " ${BELFRY_IGNORE-vi vim nvim nano emacs less more man ssh mosh tmux screen top htop watch fg bash zsh fish} " in
        *" ${belfry_name:-/} "*) ;;
        *) ring_ended "$belfry_value" ;;
      esac
      exit
      ;;
  esac
done

ring && exit
# Only a person is told; a hook's output would land on a prompt.
if [ -t 0 ] && [ -t 2 ]; then
  if command -v curl >/dev/null; then
    echo 'belfry-ring: no agent takes the bell; start xbelld, or set BELFRY_SOCKET' >&2
  else
    echo 'belfry-ring: cannot find curl; install it' >&2
  fi
fi
exit 1
