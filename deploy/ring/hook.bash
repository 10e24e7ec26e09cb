# shellcheck shell=bash disable=SC2016,SC2034,SC2154,SC2128,SC2178,SC2179
# The hook for bash. It logs each command of a line, and hands the log of a long line to
# belfry-ring --report; steps.sh has the format.
#
# Any command of ours would change $?, $_ and PIPESTATUS for the user's own PROMPT_COMMAND and DEBUG
# trap. "case WORD in" changes none of them, and WORD can assign as it expands. So theirs are wrapped
# in a case, and the log is written by expansions alone:
#
#   ${_belfry_if[TEST]+...}    expands the rest if the arithmetic TEST is 1
#   ${_belfry_drop[...]-}      expands what is inside, and gives nothing
#   ${_belfry_hook+...}        does nothing in a child shell, since no array is exported
#
# PS0 begins the log, the DEBUG trap adds to it, and the wrap around PROMPT_COMMAND ends it.
# They share this state, each name with _belfry_ before it:
#
#   log       the steps; the current line's begin at the index $_belfry_first
#   ended     1 once the wrap has logged the line's end
#   moved     1 if the wrap was put back since the line began
#   known     has one key: "x" and the PROMPT_COMMAND that we last made
#   front     the first command of a PROMPT_COMMAND that runs before our wrap can
#   untraced  set until our DEBUG trap is seen to run
#   lines     how many lines were read since the last prompt
#   number    HISTCMD when we last looked, and "added" is 1 if this line raised it
#   long      BELFRY_LONG in microseconds, and then "x" and the text that this was read from
#   old       1 in a bash before 5.1
#   spare     what PROMPT_COMMAND was, string or array, while it holds our spare call

_belfry_read_long() {
  local text=${BELFRY_LONG-} unit=1000 fraction=000
  case $text in *m) unit=60000 ;; *h) unit=3600000 ;; esac
  text=${text%[smh]}
  case $text in '' | . | *[!.0123456789]* | *.*.* | ??????????*) text=10 unit=1000 ;; esac
  [[ $text != *.* ]] || fraction=${text#*.}000
  _belfry_long=("$(((10#0${text%.*} * 1000 + 10#${fraction::3}) * unit))" "x${BELFRY_LONG-}")
}

# Ends the log where the wrap could not, because something stood before it. Sets $doubts to the
# report's words for what is then unknown.
_belfry_end_log() {
  local index=${#_belfry_log[@]} record
  ((index < 300)) && [[ -z ${_belfry_untraced-} ]] || doubts=(partial) index=0
  if ((_belfry_ended)); then
    [[ ${_belfry_known[x${PROMPT_COMMAND-}]+set} ]] || doubts+=(unsure)
    return 0
  fi
  while ((--index > _belfry_first)); do
    [[ ${_belfry_log[index]#*#} == "$_belfry_front" ]] || continue
    _belfry_log=("${_belfry_log[@]::index+1}")
    return 0
  done
  eval "record=$_belfry_clock"
  if [[ ${PROMPT_COMMAND-} == __bp_precmd_invoke_cmd* ]]; then
    _belfry_log+=("$record $__bp_last_ret_value ${BP_PIPESTATUS[*]/%/ }#")
  else
    _belfry_log+=("$record 0 #") doubts+=(unsure)
  fi
}

_belfry_print_report() {
  local records=("shell bash" "long $_belfry_long" "${doubts[@]}") name line key=recent
  eval "records+=(\"now $_belfry_clock\")"
  for line in "${_belfry_log[@]:_belfry_first}"; do records+=("step $line"); done
  for name in "${!BASH_ALIASES[@]}"; do records+=("alias $name=${BASH_ALIASES[$name]}"); done
  # The history's last line is this one only if this one cannot have been left out.
  if [[ -o history ]] && shopt -q cmdhist; then
    [[ $_belfry_added != 1 && ${HISTCONTROL-}${HISTIGNORE:+ignoreboth} == *ignore[sb]* ]] || key=line
    ((_belfry_lines == 1 && (HISTCMD == _belfry_number || _belfry_old))) || key=recent
    line=$(HISTTIMEFORMAT='' builtin history 1)
    records+=("$key ${line#*[0-9][ *] }")
  fi
  printf '%s\n' "${records[@]//$'\n'/$'\n'+}"
}

# _belfry_cut PIECE takes that out of $text, with the semicolon that may follow it.
_belfry_cut() {
  local after
  while [[ $text == *"$1"* ]]; do
    after=${text#*"$1"}
    after=${after#"${after%%[!\ ]*}"}
    after=${after#[;$'\n']}
    [[ $after != [\&\|]* ]] || after="true $after"
    text=${text%%"$1"*}${after:+$'\n'}$after
  done
}

# Puts our wrap around PROMPT_COMMAND again, if that has changed. Each wrap has a number of its own,
# so that an older one, which now runs after something else, takes no $? for the line's.
_belfry_wrap() {
  local text=${PROMPT_COMMAND-} inner last=$'\n__bp_interactive_mode'
  [[ -z ${_belfry_known[x$text]+set} && ${PROMPT_COMMAND+${PROMPT_COMMAND@a}} != *r* ]] || return 0
  _belfry_front=${text%%[;$'\n']*} _belfry_moved=1 _belfry_wraps=$((_belfry_wraps + 1))
  while [[ $text == *'case ${_belfry_end['*$'\n*)\n'* ]]; do
    inner=${text#*'case ${_belfry_end['}
    text=${text%%'case ${_belfry_end['*}${inner#*$'\n*)\n'}
  done
  _belfry_cut $'\n;; esac\n'"$_belfry_call"
  _belfry_cut $'\n'"$_belfry_call"
  if [[ -n ${bash_preexec_imported-}${__bp_imported-} ]]; then
    # bash-preexec insists on being first and last, so our trap sees the line end.
    [[ $text == *"$last" ]] || last=
    text=${text%"$last"}$'\n'$_belfry_call$last
    _belfry_front=${text%%[;$'\n']*}
  else
    _belfry_end=([_belfry_wraps]='${_belfry_if[${#_belfry_log[@]}>0]+'$_belfry_record'}$((_belfry_ended=1))}')
    text='case ${_belfry_end['$_belfry_wraps']+${_belfry_end[@]@P}} in'$'\n*)\n'$text$'\n;; esac\n'$_belfry_call
  fi
  PROMPT_COMMAND=$text _belfry_known=()
  _belfry_known[x$text]=
}

# Notes that our trap is in place, unless something else only calls it from a function.
_belfry_trace() {
  ((${#FUNCNAME[@]} > 1)) || unset _belfry_untraced
}

# _belfry_chain "$(trap -p DEBUG)" wraps the user's trap, and hides our own commands from it. Ours
# also mends a PROMPT_COMMAND that is changed at the prompt.
_belfry_chain() {
  local head tail
  # bash parses this again for every command, so it is kept short.
  head='case 1 in *) case $BASH_COMMAND in "case \${_belfry_"*) ;; "\${_belfry_"*) _belfry_trace ;; '
  head+='"${_belfry_step[${#_belfry_log[@]}>=300]@P}" | *) '
  tail=';; esac ;;& "${_belfry_known[x${PROMPT_COMMAND-}]-1}") _belfry_wrap "$_" ;; esac'
  eval "set -- $1"
  set -- "${3-}"
  set -- "${1/"$head"}"
  set -- "${1/"$tail"}"
  # shellcheck disable=SC2064 # It is built now. bash-preexec 0.5 can take over only a trap of one line.
  trap -- "$head${1:+${1%$'\n'}$'\n'}$tail" DEBUG
}

# Takes out the spare call that _belfry_start added, and makes PROMPT_COMMAND a string again if it
# was one, since an array cannot be exported.
_belfry_drop_spare() {
  local index text attributes=${PROMPT_COMMAND+${PROMPT_COMMAND@a}}
  for index in "${!PROMPT_COMMAND[@]}"; do
    [[ $index == 0 || ${PROMPT_COMMAND[index]} != "$_belfry_call" ]] || unset 'PROMPT_COMMAND[index]'
  done
  if [[ $_belfry_spare == string && ${!PROMPT_COMMAND[*]} == 0 && $attributes != *r* ]]; then
    text=$PROMPT_COMMAND
    unset PROMPT_COMMAND
    PROMPT_COMMAND=$text
    [[ $attributes != *x* ]] || export PROMPT_COMMAND
  fi
  # bash-preexec, if it has just installed itself, took that call for the user's first command.
  [[ ${PROMPT_COMMAND-} != __bp_precmd_invoke_cmd* || -z ${_belfry_untraced-} ]] || __bp_preexec_interactive_mode=on
  _belfry_spare=
}

_belfry_at_prompt() {
  local doubts=() untraced=${_belfry_untraced-}
  # Our part goes first, since vte.sh ends PS0 with a backslash.
  [ "${PS0+${PS0::${#_belfry_begin}}}" = "$_belfry_begin" ] || ! shopt -q promptvars ||
    PS0=$_belfry_begin${PS0+${PS0//"$_belfry_begin"}}
  # starship runs an older PROMPT_COMMAND inside a function, where no trap can be seen.
  ((${#FUNCNAME[@]} == 1)) || { _belfry_wrap && return; }
  if ((${#_belfry_log[@]})); then
    # A log that has its end needs this only for its doubts, so a short line is spared the call.
    ((_belfry_ended)) || _belfry_end_log
    [ "${_belfry_long[1]-}" = "x${BELFRY_LONG-}" ] || _belfry_read_long
    if ((${_belfry_log[-1]%% *} - ${_belfry_log[_belfry_first]%% *} >= _belfry_long)); then
      ((!_belfry_ended)) || _belfry_end_log
      ({ _belfry_print_report | "$_belfry_ring" --report $$; } >/dev/null 2>&1) || :
    fi
  fi
  [[ -z $_belfry_spare ]] || _belfry_drop_spare
  [[ ${_belfry_known[x${PROMPT_COMMAND-}]+set} ]] || _belfry_wrap
  ((_belfry_old)) || _belfry_number=$HISTCMD
  _belfry_log=() _belfry_untraced=(yes) _belfry_first=0 _belfry_ended=0 _belfry_moved=0 _belfry_lines=0
  # This comes last, or the new trap would report the rest of this function.
  [[ -z $untraced ]] || _belfry_chain "$1"
}

# bellctl doctor calls this.
_belfry_check() {
  if [[ ${_belfry_lines-} == 1 ]]; then echo 'belfry hook: working'; else echo 'belfry hook: overwritten'; fi
}

_belfry_start() {
  if [[ -z ${_belfry_hook-} ]]; then
    declare -gA _belfry_drop=() _belfry_known=()
    _belfry_hook=(_belfry_at_prompt) _belfry_if=([1]='') _belfry_log=() _belfry_untraced=(yes) _belfry_spare=''
    _belfry_first=0 _belfry_ended=0 _belfry_moved=0 _belfry_lines=2 _belfry_wraps=0 _belfry_added=0
    _belfry_number=$((1 << 30)) _belfry_front=''
  fi
  # Before 5.1, PROMPT_COMMAND cannot be an array, and HISTCMD is always 1 within it.
  _belfry_old=$((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 501))
  _belfry_clock='${EPOCHREALTIME/[^0-9]}'
  [[ -n ${EPOCHREALTIME-} ]] || _belfry_clock='$((SECONDS+1))000000'
  # Whoever uses this adds the step's text and a closing brace.
  _belfry_record='${_belfry_log[${#_belfry_log[@]}]:='$_belfry_clock' $? ${PIPESTATUS[*]/%/ }#'
  _belfry_step=('${_belfry_if[${#_belfry_log[@]}&&_belfry_ended+0${FUNCNAME+1}==0]+'"$_belfry_record"'$BASH_COMMAND}}' '')
  _belfry_call='${_belfry_hook-:} "${_belfry_untraced+$(trap -p DEBUG)}"'
  # Pasted lines share one log. One that the last prompt failed to empty is passed over.
  _belfry_begin='${_belfry_hook+${_belfry_drop[$((_belfry_lines++,_belfry_added=HISTCMD>_belfry_number,'
  _belfry_begin+='_belfry_number=HISTCMD,_belfry_ended+_belfry_moved&&(_belfry_first=${#_belfry_log[@]}),'
  _belfry_begin+='_belfry_ended=_belfry_moved=0))'$_belfry_record'}]-}}'
  # A sourced file cannot see the DEBUG trap, so the rest waits for the first prompt. A spare call
  # in an element of its own outlives whatever the rest of the file does to PROMPT_COMMAND.
  local attributes=${PROMPT_COMMAND+${PROMPT_COMMAND@a}}
  [[ $attributes != *r* ]] || return 0
  [[ -n $_belfry_spare ]] || case $attributes in *a*) _belfry_spare=array ;; *) _belfry_spare=string ;; esac
  PROMPT_COMMAND=${PROMPT_COMMAND-}
  if ((_belfry_old)); then PROMPT_COMMAND+=$'\n'$_belfry_call; else PROMPT_COMMAND+=("$_belfry_call"); fi
}

# PS0 came with bash 4.4.
if [[ $- == *i* ]] && ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)); then _belfry_start; fi
