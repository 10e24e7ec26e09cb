# Reads the options. A plain ring ends here, so that the shell never parses the rest of the file.

belfry_class='' belfry_command='' belfry_kind='' belfry_title='' belfry_sound=''
belfry_pid=$PPID belfry_seconds='' belfry_status='' belfry_cause='' belfry_task=''
belfry_dir=$PWD belfry_read_input=''
while [ $# -gt 0 ]; do
  belfry_option=${1%%=*}
  case $1 in
    --help | -h) usage && exit ;;
    --version) echo 'belfry-ring (Belfry) @VERSION@' && exit ;;
    --)
      shift
      [ $# -gt 0 ] || refuse 'expected a command after --'
      belfry_task=run
      break
      ;;
    --ssh | --ssh-install | --ssh-uninstall | --watch-kept | --hook) belfry_task=$1 && shift && break ;;
    --hook=*) belfry_task=--hook belfry_value=${1#*=} && shift && set -- "$belfry_value" "$@" && break ;;
    --class=* | --command=* | --kind=* | --title=* | --sound=* | --init=*) belfry_value=${1#*=} ;;
    --class | --command | --kind | --title | --sound | --init | --line)
      [ $# -gt 1 ] || refuse "$1 needs a value"
      shift
      belfry_value=$1
      ;;
    *) refuse "unknown option \"$1\"" "$@" ;;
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
        *) refuse "--kind takes done, failed or attention, not \"$belfry_value\"" "$belfry_value" "$@" ;;
      esac
      ;;
    --init | --line) belfry_task=$belfry_option && break ;;
  esac
done

if [ -z "$belfry_task" ]; then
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
fi
