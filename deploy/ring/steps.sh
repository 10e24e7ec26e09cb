# Turns a hook's report of one long line into a bell, or into none. The report comes on a pipe, so
# that the line's text is in no process's arguments or environment. Each record is a key, a space
# and a value, and goes on over any lines that begin with +. Times are microseconds on any one clock.
#
#   shell NAME        bash, zsh or fish
#   now TIME
#   long TIME         how long a line must take
#   line TEXT         the whole line
#   recent TEXT       the last line in the history, which may or may not be this one
#   alias NAME=TEXT
#   step TIME STATUS PIPESTATUS... #TEXT
#                     TEXT began then, and the statuses are those of the step before. The last
#                     record is the end of the line.
#   partial           some steps are missing
#   unsure            something else ran before the hook, so the last record's statuses may be its
#   exits STATUS...   of every process that the line ran

take_record() {
  value=${record#* }
  case $record in
    shell\ *) dialect=$value ;;
    now\ *) now=$value ;;
    long\ *) long=$value ;;
    line\ *) line=$value ;;
    recent\ *) recent=$value ;;
    alias\ *) known_aliases=$known_aliases$separator$value ;;
    step\ *) steps=$((steps + 1)) && eval "step_$steps=\$value" ;;
    partial) partial=yes ;;
    unsure) unsure=yes ;;
    exits\ *) exits=$value ;;
  esac
}

read_report() {
  dialect=any now=0 long=0 steps=0
  record='' line='' recent='' known_aliases='' partial='' unsure='' exits=''
  while IFS= read -r input; do
    case $input in
      +*) record=$record$newline${input#+} ;;
      *) take_record; record=$input ;;
    esac
  done
  take_record
}

# read_step NUMBER sets $time, $status, $statuses and $text.
read_step() {
  eval "text=\$step_$1"
  # The user's IFS stands between the statuses.
  IFS=" :;,$tab$newline"
  # shellcheck disable=SC2086
  set -- ${text%%#*}
  IFS=' '
  text=${text#*#} time=$1 status=$2
  shift 2
  statuses=$*
}

# Leaves the whole line as the only step, if the shell's own steps cannot be trusted. bash reports no
# subshell, and zsh nothing that follows a compound command in the same list.
choose_steps() {
  aliases=$known_aliases
  if [ -n "$recent" ] && [ "$steps" -gt 2 ]; then
    read_step 2
    case $recent in *"${text%% *}"*) ;; *) recent= ;; esac
  fi
  [ -n "$partial" ] || judge_text "$line$recent" 0 ''
  case $dialect:${shapes-} in
    *doubt* | *piped* | bash:*subshell* | bash:*background* | zsh:*chained* | zsh:*condition*) partial=yes ;;
  esac
  if [ -n "$partial" ]; then
    eval "step_1=\${step_1%%#*}#\$line step_2=\$step_$steps"
    steps=2
  else
    aliases=
  fi
}

# bash reports each command of a pipeline by itself, so the step takes in one for each status.
gather_pipeline() {
  case $text in for\ * | select\ * | case\ * | \(\(* | \[\[* | '') return ;; esac
  # shellcheck disable=SC2086
  set -- $ended_statuses
  while [ $# -gt 1 ] && [ "$step" -gt 2 ]; do
    shift
    step=$((step - 1))
    read_step "$step"
    step_text="$text$newline|$step_text"
  done
}

# The kernel moves a tty's access time at the first read in each 8 s, so the last key came between
# $typed and the end of those 8 s. A key in a step's first 2 s is a password, and not a goodbye.
was_left_by_typing() {
  [ "$typed" -ge $((time + 2000000)) ] && [ "$typed" -le "$ended" ] && [ "$ended" -le "$typed_until" ]
}

# count_step MICROSECONDS adds to the time of the step's name, and keeps the name that has the most.
# A name's status is that of its longest run, unless the same text was run again later.
count_step() {
  case $names in *"/$text_name/"*) ;; *) names=$names/$text_name/: ;; esac
  # sh has no maps, so the name's offset in $names numbers its variables.
  slot=${names%%"/$text_name/"*}
  slot=${#slot}
  latest=
  eval "total=\${total_$slot:-0} longest=\${longest_$slot:--1} latest=\${latest_$slot-\$step_text}"
  total=$((total + $1))
  if [ "$longest" -lt 0 ] || { [ "$1" -gt "$longest" ] && [ "$step_text" != "$latest" ]; }; then
    eval "status_$slot=\$own_status"
  fi
  [ "$1" -le "$longest" ] || longest=$1
  eval "total_$slot=$total longest_$slot=$longest latest_$slot=\$latest"
  [ "$total" -gt "$most" ] || return 0
  most=$total chosen_name=$text_name
  eval "chosen_status=\$status_$slot"
}

# Walks back from the end of the line, until a step shows that the user knows of all before it.
#   spent        the time of the steps that count
#   most         the time of $chosen_name, or -1 if no step counts
#   dropped      set if some step was left out, so that the rest must be long by itself
#   blame        set while the step is the last one of a line that failed
#   culprit      that step's name
weigh_steps() {
  step=$steps spent=0 most=-1 names='' dropped='' culprit='' culprit_status='' any_failed=''
  read_step "$step"
  [ -z "$unsure" ] || status='' statuses=''
  # Under pipefail, "yes | make" ends with SIGPIPE's status although make succeeded.
  case $status:$statuses in 141:*141*\ 0) status=0 ;; esac
  line_status=$status blame=${status#0} chosen_name='' chosen_status=$status
  while [ "$step" -gt 1 ]; do
    ended=$time ended_status=$status ended_statuses=$statuses step=$((step - 1))
    read_step "$step"
    step_text=$text
    [ "$dialect$partial" != bash ] || gather_pipeline
    ! was_left_by_typing || { dropped=yes && break; }
    judge_text "$step_text" "$ended_status" "$ended_statuses"
    # A name earns only the time after the last key, which the user spent waiting.
    whole=$((ended - time)) untyped=$((ended - time))
    [ "$typed" -le "$time" ] || untyped=$((typed < ended ? ended - typed : 0))
    [ -z "$rung$left_out" ] || dropped=yes whole=$untyped
    if [ -n "$rung$left_out" ] && [ "$text_rank" != "$likely" ]; then
      # Its failure is no more news than its end.
      [ -z "$blame" ] || case $line_status in 130 | 146 | 148) ;; *) line_status=0 ;; esac
    elif [ "$text_rank" != "$trivial" ] || [ "$whole" -ge 100000 ]; then
      count_step "$untyped"
      spent=$((spent + whole))
      [ "${own_status:-0}" = 0 ] || any_failed=yes culprit=${culprit:-${blame:+$text_name}}
      [ -z "$blame" ] || culprit_status=$own_status
    fi
    blame=
    [ -z "$rung" ] || break
  done
}

# fish tells the status of every process, which may settle what the text alone could not.
use_exits() {
  # The cases are: no process, a failure among several, one that failed alone, and no failure.
  case $exits in
    '') ;;
    *[!0\ ]*\ * | *\ *[!0\ ]*) [ -z "$rivals" ] || chosen_status= ;;
    *[!0\ ]*) [ -z "$chosen_name" ] || chosen_status=${chosen_status:-$exits} ;;
    *) chosen_status=${chosen_status:-0} ;;
  esac
}

# judge_report TYPED WALL_CLOCK reads a report, and prints "SECONDS STATUS NAME" with - for
# what is unknown, or nothing. TYPED is the tty's access time, in seconds; the clock has nanoseconds.
judge_report() {
  set -f
  define_marks
  define_ranks
  IFS=' '
  read_report
  [ "$steps" -ge 2 ] || return
  case $1:$2 in
    :* | *: | *[!0-9:]*) typed=0 typed_until=0 ;;
    *) typed=$(($1 * 1000000 + now - $2 / 1000)) typed_until=$((typed + (9 - $1 % 8) * 1000000)) ;;
  esac
  choose_steps
  weigh_steps
  [ -z "$dropped" ] || { [ "$most" -ge 0 ] && [ "$spent" -ge "$long" ]; } || return
  case $line_status in
    130 | 146 | 148) return ;;
    '') [ "$chosen_status$any_failed" != 0yes ] || chosen_status= ;;
    0) use_exits ;;
    *)
      if [ -n "$culprit" ]; then
        chosen_name=$culprit chosen_status=$culprit_status
      elif [ "${chosen_status:-0}" = 0 ]; then
        chosen_name='' chosen_status=$line_status
      fi
      ;;
  esac
  seconds=$(((spent + 500000) / 1000000))
  [ "$now" != 0 ] || seconds=-
  printf '%s %s %s\n' "$seconds" "${chosen_status:--}" "$chosen_name"
}
