# Says which one command a piece of text is about, and how that command ended, given only the
# status of the whole and of its last pipeline. A status that cannot be known is left empty.

# A rank says how likely a command is to be the one that took the time. A trivial one hardly ever
# fails, either. Set outside a function, these would reach a wrapped command's environment.
define_ranks() {
  trivial=0 minor=1 filter=2 likely=3
}

is_ignored() {
  for ignorable; do
    case " ${BELFRY_IGNORE-vi vim nvim nano emacs less more man ssh mosh tmux screen top htop watch bash zsh fish} " in
      *" ${ignorable:-/} "*) return 0 ;;
    esac
  done
  return 1
}

# judge_command NUMBER STATUS sets $name, $rank, $ignored and $rings.
judge_command() {
  eval "words=\$words_$1 joint=\$joint_$1"
  command_status=$2 name='' runners='' unnamed_script='' rank=$likely ignored='' rings=''
  IFS=$separator
  # shellcheck disable=SC2086 # The words.
  set -- $words
  IFS=' '
  while case ${1-} in command | exec | noglob | nocorrect) ;; *) false ;; esac do
    shift
    case ${1-} in -- | -p) shift ;; -*) set -- test ;; esac
  done
  # Some builtins have a program of the same name, which did not run.
  case ${1-:}:${2-} in
    .:*/activate* | source:*/activate*) rank=$trivial ;;
    %*) ;;
    *)
      case ${1-:} in
        : | cd | pushd | popd | export | unset | set | local | declare | typeset | alias | echo | printf | print | \
          true | clear | reset | pwd | umask | ulimit | shopt | setopt | trap | hash | history | disown) rank=$trivial ;;
        false | test | \[ | \[\[ | read | kill | type | jobs | bg | break | continue | exit | return | let) rank=$minor ;;
        fg | wait | fc | builtin | eval | source | .) ;;
        *) name_command "$command_status" "$@" ;;
      esac
      ;;
  esac
  case $name in
    ls | mkdir | touch | date | which | tput | yes | tee | cat | head | tail | wc | tr | cut | uniq | column | \
      less | more | pv | ts) rank=$minor ;;
    grep | egrep | fgrep | rg | sed | awk | sort | jq) rank=$filter ;;
  esac
  # A shell that runs a script is not one that the user sits in. That may come by a pipe, -c or -s.
  case $name in
    bash | zsh | fish)
      [ "$joint" != '|' ] || unnamed_script=yes
      for word; do case $word in --*) ;; -*[cs]*) unnamed_script=yes ;; esac; done
      ;;
  esac
  if [ -n "$unnamed_script" ]; then set --; else set -- "${name:-${1-}}"; fi
  # shellcheck disable=SC2086 # One word for each.
  ! is_ignored "$@" $runners || ignored=yes
  case "$runners " in *' belfry-ring '*) rings=yes ;; esac
}

# judge_pipeline FIRST LAST STATUS... takes a status, or -, for each of those commands. It sets
# $pipe_name, $pipe_status, $pipe_rank, $pipe_ignored and $pipe_rings. A filter that failed is named
# only if $blame is set, since grep's finding nothing says little of a build that succeeded.
judge_pipeline() {
  member=$1 last_member=$2 pipe_rank=-1 failed_rank=-1 pipe_rings='' pipe_ignored=''
  shift 2
  for member_status; do
    member_status=${member_status#-}
    # SIGPIPE is no failure: the next command had read all that it wanted.
    [ "$member_status" != 141 ] || [ "$member" = "$last_member" ] || member_status=0
    judge_command "$member" "$member_status"
    pipe_rings=$pipe_rings$rings
    if [ "$rank" -gt "$pipe_rank" ]; then
      pipe_rank=$rank pipe_name=$name pipe_status=$member_status pipe_ignored=$ignored
    elif [ "$rank" = "$pipe_rank" ]; then
      [ "$name" = "$pipe_name" ] || pipe_name=
      [ -n "$member_status" ] || pipe_status=
      [ -n "$ignored" ] || pipe_ignored=
    fi
    if [ "${member_status:-0}" != 0 ] && [ "$rank" -gt "$failed_rank" ]; then
      failed_rank=$rank failed_name=$name failed_status=$member_status
    fi
    member=$((member + 1))
  done
  # A pipeline into a pager ends when the pager is left, which is news only if its command failed.
  [ "$rank$ignored" != "${minor}yes" ] || [ "$failed_rank" = "$likely" ] || pipe_ignored=yes
  if [ "$failed_rank" = "$pipe_rank" ] || { [ -n "$blame" ] && [ "$failed_rank" -ge 0 ]; }; then
    pipe_name=$failed_name pipe_status=$failed_status
  fi
  [ "$pipe_rank" != "$filter" ] || pipe_rank=$likely
}

# Reads the pipeline that begins at command $first: sets $last, $pipe_joint and $pipe_marks, and
# judges it as if the line had ended with it.
next_pipeline() {
  pipe_joint='' pipe_marks=''
  eval "pipe_joint=\$joint_$first pipe_marks=\$marks_$first"
  last=$first others=
  while [ "$last" -lt "$commands" ] && eval "[ \"\$joint_$((last + 1))\" = '|' ]"; do
    last=$((last + 1)) others="$others -"
  done
  # The arguments become one status for each command. The shell's own serve if their number fits,
  # and if this can be the pipeline that ran last. Otherwise only the last command's can be known.
  # shellcheck disable=SC2086 # One word for each command.
  set -- $text_statuses
  case $pipe_marks$shapes in *!*subshell*) set -- ;; esac
  if [ $# != $((last - first + 1)) ] || { [ "$last" != "$commands" ] && [ "$text_status" = 0 ]; }; then
    # shellcheck disable=SC2086
    case $text_status:$others:$pipe_marks in
      *!* | :* | [!0]*:?*:*) set -- $others - ;;
      *) set -- $others "$text_status" ;;
    esac
  elif [ $# = 1 ] && [ "$dialect" != bash ]; then
    # Other shells leave the pipeline's statuses as they were after an assignment or a test.
    case $pipe_marks in *!*) ;; *) set -- "${text_status:--}" ;; esac
  fi
  # In "(make && ls) | tee", what looks like the status of ls is that of the whole compound.
  case $#:$1:$pipe_marks:$shapes in 1:* | "$#":0:*) ;; *n:*piped*) compound_may_have_failed=yes ;; esac
  judge_pipeline "$first" "$last" "$@"
  first=$((last + 1))
}

# The candidate is the pipeline of the highest rank so far. These flags qualify it:
#   rivals    another of the same rank has a different name
#   masked    it follows an || or is a condition, so a status of 0 may hide a failure
#   ran_last  it ran whatever became of its rivals, so a failure at the end is its own
forget_candidates() {
  text_name='' own_status=$text_status text_rank=$trivial rivals='' masked='' ran_last='' after=''
  compound_may_have_failed=
}

# Weighs the pipeline against those before it. $after says what follows the candidate: nothing or
# "&&" trivia, "fallible" for any other chain of &&, or "other", which hides its status.
weigh_pipeline() {
  [ "$text_rank" = "$trivial" ] || [ "$pipe_joint" != '||' ] || masked=yes
  if [ "$pipe_rank" -gt "$text_rank" ]; then
    text_rank=$pipe_rank text_name=$pipe_name own_status=$pipe_status rivals='' masked='' after=''
  elif [ "$pipe_rank" = "$text_rank" ] && [ "$pipe_rank" != "$trivial" ]; then
    [ "$pipe_name" = "$text_name" ] || rivals=yes
    text_name=$pipe_name own_status=$pipe_status after=''
    case $pipe_joint$pipe_marks in '&&'* | *n) ran_last= ;; *) ran_last=yes ;; esac
  elif [ "$text_rank" != "$trivial" ]; then
    case $pipe_joint:$pipe_rank$pipe_ignored:$after in
      "&&:$trivial:"* | *:other) ;;
      '&&'*) after=fallible ;;
      *) after=other ;;
    esac
    return
  fi
  case $pipe_marks in *\?*) [ "$pipe_rank" != "$likely" ] || masked=yes shapes="$shapes condition" ;; esac
}

# Succeeds if the pipeline, which calls belfry-ring, surely ran.
has_rung() {
  case $pipe_joint:$text_status in
    ';:'* | '&&:0' | '||:'[!0]*) ;;
    *) [ "$text_rank" != "$likely" ] ;;
  esac
}

# judge_text TEXT STATUS PIPELINE_STATUSES sets $text_name, $own_status and $text_rank. It sets $rung
# if the text rang for itself, and $left_out if it ran something that no hook rings for.
judge_text() {
  text_status=$2 text_statuses=$3 first=1 rung='' left_out='' relayed=''
  forget_candidates
  split_line "$1" || { text_rank=$likely shapes=doubt && return; }
  while [ "$first" -le "$commands" ]; do
    next_pipeline
    [ "$pipe_joint" = '&&' ] || relayed=
    if [ -n "$pipe_rings" ] && has_rung; then
      forget_candidates
      rung=yes relayed=yes
      continue
    fi
    [ "$pipe_name" != belfry-ring ] || pipe_rank=$trivial
    if [ -n "$pipe_ignored" ]; then
      left_out=yes pipe_rank=$trivial
      # These pass on the status of some other command, and so fail as often as any.
      case $pipe_name in ssh | mosh | bash | zsh | fish) relayed=yes ;; esac
    fi
    weigh_pipeline
  done
  # Success is the candidate's only if nothing could have hidden its failure. A failure is the
  # candidate's only if nothing else could have caused it; otherwise it is rung with no name.
  if [ "${text_status:-0}" = 0 ]; then
    [ "$after" != other ] && [ "$rivals$masked" != yesyes ] || own_status=
    [ "$own_status$compound_may_have_failed" != 0yes ] || own_status=
    [ -z "$rivals" ] || text_name=
  elif [ -n "$after$relayed" ] || [ -z "$own_status" ] || [ "$rivals:$ran_last" = yes: ]; then
    text_name='' own_status=$text_status
  fi
}
