# Says which command a line is about, and how that one ended. Each judge sets $verdict_name and
# $verdict_status, and leaves empty what cannot be known, or fails if the line is not to ring.

is_ignored() {
  for ignorable; do
    case " ${BELFRY_IGNORE-vi vim nvim nano emacs less more man ssh mosh tmux screen top htop watch sh bash zsh fish} " in
      *" ${ignorable:-/} "*) return 0 ;;
    esac
  done
  return 1
}

# read_command STATUS reads one of line.awk's commands. It sets $joint, which comes before the
# command, and $name. It sets $ignored if no hook rings for the command, and $rings if that rings by itself.
read_command() {
  command_status=$1 ignored='' rings=''
  IFS=$separator read -r joint words || return
  IFS=$separator
  # shellcheck disable=SC2086 # The words.
  set -- $words
  IFS=' '
  name_command "$command_status" "$@"
  # A shell that runs a script is not one that the user sits in. That may come by a pipe, -c or -s.
  case $name in
    sh | bash | zsh | fish)
      [ "$joint" != '|' ] || unnamed_script=yes
      for word; do case $word in --*) ;; -*[cs]*) unnamed_script=yes ;; esac; done
      ;;
  esac
  if [ -n "$unnamed_script" ]; then set --; else set -- "${name:-${1-}}"; fi
  # shellcheck disable=SC2086 # One word for each.
  ! is_ignored "$@" $runners || ignored=yes
  case "$runners " in *' belfry-ring '*) rings=yes ;; esac
}

# Succeeds if $command_status is a failure worth telling, for a command that is not the pipe's head.
# A broken pipe means only that the next command had read enough, which is how yes always ends.
# grep's 1 means that it found nothing.
is_failure_in_pipe() {
  case $name:$command_status in *:0 | *:141 | yes:* | *grep:1 | rg:1) return 1 ;; esac
}

# judge_pipe STATUS... takes a status for each command. The bell is about the head, unless that passed
# and another command failed.
judge_pipe() {
  verdict_name='' verdict_status='' other_name='' other_status=''
  while [ $# -gt 0 ] && read_command "$1"; do
    shift
    [ -z "$rings" ] || return
    # In "yes | make", the head is make.
    case $name in echo | printf | yes | cat) only_feeds=${1+yes} ;; *) only_feeds= ;; esac
    if [ -z "$verdict_status$only_feeds" ]; then
      [ -z "$ignored" ] || return
      verdict_name=$name verdict_status=$command_status
    elif [ -z "$other_status" ] && is_failure_in_pipe; then
      other_name=$name other_status=$command_status
    fi
  done
  case $verdict_status in 0 | 141) ;; *) return 0 ;; esac
  if [ -n "$other_status" ]; then
    verdict_name=$other_name verdict_status=$other_status
  elif [ -n "$ignored" ] && { [ "$name" = less ] || [ "$name" = more ]; }; then
    # Such a pipe ends when the user leaves the pager.
    return 1
  elif [ "$verdict_status" = 141 ]; then
    verdict_status=
  fi
}

# judge_list SHAPE STATUS judges a line whose one command we cannot name. A failure is the line's.
# Success is sure only in a chain.
judge_list() {
  verdict_name='' verdict_status=$2 count=0 all_ignored=yes has_rung=
  [ "$2" != 0 ] || [ "$1" = chain ] || verdict_status=
  while read_command ''; do
    count=$((count + 1))
    [ -n "$ignored" ] || all_ignored=
    # The line has rung for itself if it surely ended with belfry-ring.
    case $joint:$2 in ';:'* | '&&:0') has_rung=$rings ;; '|:'*) ;; *) has_rung= ;; esac
  done
  [ "$count" = 0 ] || [ -z "$all_ignored$has_rung" ]
}

# judge_line STATUS PIPESTATUS... reads what line.awk prints, and prints the verdict's status, or -,
# and its name. It prints nothing if the line is not to ring.
judge_line() {
  line_status=$1
  shift
  read -r shape members
  # The statuses are the pipe's only if there is one for each command. After "if make" or a subshell
  # they may be left over from something else.
  case $shape:$# in
    pipe:1) [ "$members:$1" = "1:$line_status" ] || shape=list ;;
    pipe:*) [ "$members" = $# ] || shape=list ;;
  esac
  if [ "$shape" = pipe ]; then judge_pipe "$@"; else judge_list "$shape" "$line_status"; fi &&
    printf '%s %s\n' "${verdict_status:--}" "$verdict_name"
}
