# Names the program that a command's words run, by the table in launchers.txt. Whatever the table
# does not explain may be an argument, so the search ends there, and the launcher is the name.

# A command line's words come with these marks where the shell expanded something: one for an
# unknown part of a word, and one for what may have become any number of words.
define_marks() {
  # shellcheck disable=SC2046 # One word for each mark.
  set -- $(printf '\035 \036 \037')
  unknown=$1 many=$2 separator=$3 newline='
'
}

# is_program WORD succeeds if the word is an executable file, or names one in $search.
is_program() {
  case $1 in */*) [ -f "$1" ] && [ -x "$1" ] && return || return ;; esac
  directories=$search:
  while [ -n "$directories" ]; do
    file=${directories%%:*}
    file=${file:-.}/$1
    [ ! -f "$file" ] || [ ! -x "$file" ] || return 0
    directories=${directories#*:}
  done
  return 1
}

# find_launcher NAME NEXT_WORD sets the columns of the launcher's row.
find_launcher() {
  launcher=$1 next_word=$2
  while case $launcher in *[0-9.]) ;; *) false ;; esac do launcher=${launcher%?}; done
  load_launchers
  case $data in *"$launcher"[,\ ]*) ;; *) return 1 ;; esac
  IFS=$newline
  for row in $data; do
    IFS=' '
    # shellcheck disable=SC2086 # The columns.
    set -- $row
    case ,$1, in *,"$launcher",*) ;; *) continue ;; esac
    [ "$2" = - ] || [ "$2" = "$next_word" ] || continue
    verb=$2 runs=$3 operands=$4 switches=${5#-} valued=${6#-}
    shift 6
    long_options=" $* "
    return 0
  done
  return 1
}

# read_option WORD sets $used to the number of words that the option takes up, and $module if it
# is -m. It fails for an option that the launcher's row does not list.
read_option() {
  used=1
  case $1 in
    --*=*) case $long_options in *" ${1%%=*}= "* | *" ${1%%=*} "*) return 0 ;; esac ;;
    --*) case $long_options in *" $1= "*) used=2 && return ;; *" $1 "*) return 0 ;; esac ;;
    -?*)
      letters=${1#-}
      while [ -n "$letters" ]; do
        letter=${letters%"${letters#?}"} letters=${letters#?}
        case $letter$long_options in m*' -m '*) runs=module module=$letters && return ;; esac
        case $valued in *"$letter"*) [ -n "$letters" ] || used=2; return 0 ;; esac
        case $switches in *"$letter"*) ;; *) return 1 ;; esac
      done
      return 0
      ;;
  esac
  return 1
}

# find_target WORD... sets $target to the word that the launcher runs, and $passed to the number of
# words up to and including it.
find_target() {
  passed=0 options=open module=
  while [ $# -gt 0 ]; do
    used=1
    case $options:$1 in
      *"$many"*) target=$many && return 0 ;;
      open:--) options=closed ;;
      open:-*) read_option "$1" && [ $# -ge "$used" ] || return ;;
      *:-*) return 1 ;;
      *)
        if [ "$operands" -gt 0 ]; then
          operands=$((operands - 1)) options=closed
        elif case $long_options in *' NAME= '*) [ "${1#*=}" = "$1" ] ;; esac then
          target=$1 passed=$((passed + 1))
          return 0
        fi
        ;;
    esac
    case $used:${2-} in 2:*"$many"*) return 1 ;; esac
    shift "$used"
    passed=$((passed + used))
    [ "$runs" != module ] || { target=${module:-${1-}} && return; }
  done
  return 1
}

# Succeeds if $target is what the launcher could have run, and leaves only its name there.
accept_target() {
  case $runs:$target in
    *"$unknown"* | *"$many"* | *: | *:/dev/* | *:/proc/*) return 1 ;;
    module:[!A-Za-z_]* | module:*[!A-Za-z0-9_.]*) return 1 ;;
    program:*) is_program "$target" || return ;;
    script:*) [ -f "$target" ] || return ;;
    tool:*)
      if [ ! -f "$target" ]; then
        case $target in *:*) return 1 ;; @*/*) target=${target#*/} ;; esac
        case $target in */*) return 1 ;; esac
        target=${target%%@*}
        case $target in '' | [.-]* | *[!A-Za-z0-9_.+-]*) return 1 ;; esac
      fi
      ;;
  esac
  target=${target##*/}
}

# name_command STATUS WORD... sets $name, or empties it. $runners gets the launchers that were seen
# through, other than interpreters. $unnamed_script is set if the name is an interpreter's only
# because its script could not be found. The status may be empty.
name_command() {
  name='' runners='' unnamed_script='' search=${PATH-} runs=program target=${2-}
  # A path that the shell could run is trusted, since the line may have left that directory.
  case $1:$target in :* | 12[67]:*) ;; */*) runs=trusted ;; esac
  [ $# -ge 2 ] || return 0
  shift 2
  while accept_target; do
    name=$target
    [ "$name ${1-}" != 'belfry-ring --ssh' ] || { name=ssh && return; }
    [ "$runs" != module ] && find_launcher "$name" "${1-}" || return 0
    [ "$runs" = script ] || runners="$runners $name"
    case $name in sudo | doas) search=$search:/usr/local/sbin:/usr/sbin:/sbin ;; esac
    [ "$verb" = - ] || shift
    find_target "$@" || return 0
    shift "$passed"
  done
  [ "$runs" != script ] || unnamed_script=yes
}
