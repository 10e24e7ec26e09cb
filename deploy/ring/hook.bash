# shellcheck shell=bash disable=SC2016,SC2034,SC2154,SC2178
# The hook for bash. PS0 notes when a line begins. At the next prompt, a long line goes to
# belfry-ring --line; line.sh has the format.
#
# Every name begins with _belfry_, even a local one, since the user may have made any other
# read-only. Text is kept in arrays, which "set -a" cannot put in the environment. These numbers
# outlast a function:
#
#   lines   how many lines have begun since the last prompt; a paste has several
#   ran     the same count, as the prompt took it
#   began   when the first of them began
#   entry   HISTCMD as the last one began
#   added   1 if the history took that line
#   number  HISTCMD when we last looked, as a line began or at a prompt

# Sets $_belfry_long to BELFRY_LONG in milliseconds.
_belfry_read_long() {
  local _belfry_text _belfry_unit _belfry_fraction
  _belfry_text=${BELFRY_LONG-} _belfry_unit=1 _belfry_fraction=000
  case $_belfry_text in *m) _belfry_unit=60 ;; *h) _belfry_unit=3600 ;; esac
  _belfry_text=${_belfry_text%[smh]}
  case $_belfry_text in
    '' | . | *[!.0123456789]* | *.*.* | ??????????*) _belfry_text=10 _belfry_unit=1 ;;
    *.*) _belfry_fraction=${_belfry_text#*.}000 ;;
  esac
  _belfry_long=$(((10#0${_belfry_text%.*} * 1000 + 10#${_belfry_fraction::3}) * _belfry_unit))
}

# Sets $_belfry_now in microseconds. EPOCHREALTIME came with bash 5.0.
_belfry_read_clock() {
  _belfry_now=${EPOCHREALTIME:-${SECONDS}000000}
  _belfry_now=${_belfry_now/[.,]}
}

# Succeeds if the history's last entry must be the line that has just run. A prompt command may
# have read in other shells' lines, which moves HISTCMD. Before bash 5.1 it is always 1 here.
_belfry_history_has_line() {
  [[ -o history ]] && shopt -q cmdhist && ((HISTCMD == _belfry_entry || _belfry_old)) || return
  ((_belfry_added)) || [[ -z ${HISTIGNORE-} && ${HISTCONTROL-} != *ignore[sb]* ]]
}

# _belfry_print_history KEY COUNT prints a record of that many entries, without the first one's number.
_belfry_print_history() {
  local _belfry_text
  _belfry_text=$(HISTTIMEFORMAT='' builtin history "$2")
  printf '\036%s %s' "$1" "${_belfry_text#*[0-9][ *] }"
}

# bash gives us a line only through the history, which may have left it out. Then the first and the
# last command that really ran go along, so that belfry-ring can tell a repeated line from another.
_belfry_print_line() {
  if [[ -n ${_belfry_line-} ]]; then
    printf '\036line %s' "${_belfry_line[0]}"
  elif _belfry_history_has_line; then
    _belfry_print_history line 1
  else
    _belfry_print_history recent 1
    # Other shells' lines may have been read in after this one.
    ((HISTCMD <= _belfry_entry)) || _belfry_print_history recent $((HISTCMD - _belfry_entry + 1)) | command head -n 1
    printf '\036first %s' "${_belfry_first-}"
    # After a function, the last command is one from inside it.
    declare -F -- "${_belfry_first[0]%% *}" >/dev/null || printf '\036last %s' "${_belfry_last-}"
  fi
}

_belfry_print_report() {
  printf '%s ' bash "$@"
  printf '\n\036aliases '
  builtin alias -p
  # Of several pasted lines, we know only how the last one ended.
  ((_belfry_ran > 1)) || _belfry_print_line
}

# _belfry_line_ended STATUS PIPESTATUS... reads the line's last command from descriptor 9. The
# shell's own input must stay its tty, where belfry-ring looks for the time of the last key.
_belfry_line_ended() {
  local _belfry_long _belfry_took _belfry_last
  ((_belfry_ran)) || return 0
  _belfry_read_long
  _belfry_read_clock
  _belfry_took=$(((_belfry_now - _belfry_began) / 1000))
  # If the clock was set back, the line may have been long.
  ((_belfry_took >= _belfry_long || _belfry_took < 0)) || return 0
  (
    set +aeu
    IFS=' ' builtin read -r -u 9 -d '' _belfry_unused _belfry_last
    # The report is written in the background, so the prompt does not wait for it.
    { _belfry_print_report "$_belfry_took" "$@" & } | "$_belfry_ring" --line $$
  ) >/dev/null || :
}

# A DEBUG trap that fires once, before the line's first command, and removes itself.
_belfry_first_command() {
  # A key binding, such as a search of the history, is not the line.
  [[ -z ${READLINE_LINE+set} ]] || return 0
  trap - DEBUG
  _belfry_first=("${BASH_COMMAND::8192}")
  shopt -q promptvars || { _belfry_read_clock && : $((_belfry_begin)); }
}

# PS0 must hold our part, unless bash would print that as it is.
_belfry_ps0_is_right() {
  if shopt -q promptvars; then [[ ${PS0-} == *"$_belfry_ps0"* ]]; else [[ ${PS0-} != *"$_belfry_ps0"* ]]; fi
}

_belfry_mend_ps0() {
  if _belfry_ps0_is_right; then
    return 0
  elif shopt -q promptvars; then
    # Ours goes first, since vte.sh ends PS0 with a backslash.
    PS0=$_belfry_ps0${PS0-}
  else
    PS0=${PS0//"$_belfry_ps0"/}
  fi
}

# Printing to a closed output fails only if there is something to print.
_belfry_has_debug_trap() {
  ! trap -p DEBUG >&-
}

_belfry_leave_prompt_command() {
  local _belfry_index
  for _belfry_index in "${!PROMPT_COMMAND[@]}"; do
    case ${PROMPT_COMMAND[_belfry_index]} in
      "$_belfry_direct" | "$_belfry_hidden" | "$_belfry_filler") unset 'PROMPT_COMMAND[_belfry_index]' ;;
      "$_belfry_filler; "*) PROMPT_COMMAND[_belfry_index]=${PROMPT_COMMAND[_belfry_index]#"$_belfry_filler; "} ;;
      *";$_belfry_filler" | *"; $_belfry_filler") PROMPT_COMMAND[_belfry_index]=${PROMPT_COMMAND[_belfry_index]%;*} ;;
      # A command must stay in its place, since an operator may come before it.
      *"$_belfry_front"*) PROMPT_COMMAND=${PROMPT_COMMAND/"$_belfry_front"/:$'\n'} ;;
    esac
  done
}

# Makes that command the last element of PROMPT_COMMAND. bash gives each element the line's own
# statuses, and assignments by other tools reach only element 0.
_belfry_run_last() {
  [[ ${PROMPT_COMMAND[*]: -1} != "$1" ]] || return 0
  _belfry_leave_prompt_command
  PROMPT_COMMAND=("${PROMPT_COMMAND-}" "${PROMPT_COMMAND[@]:1}" "$1")
}

# Before bash 5.1 there are no elements, so ours runs first and passes the status on.
_belfry_run_first() {
  [[ ${PROMPT_COMMAND-} != "$_belfry_front"* ]] || return 0
  _belfry_leave_prompt_command
  PROMPT_COMMAND=$_belfry_front${PROMPT_COMMAND-}
}

_belfry_in_front() {
  _belfry_line_ended "$@"
  _belfry_prepare
  return "$1"
}

_belfry_bp_preexec() {
  _belfry_first=("${BASH_COMMAND::8192}")
} 2>/dev/null

_belfry_bp_precmd() {
  _belfry_line_ended "$?" "${BP_PIPESTATUS[@]}" 9<<<"$((_belfry_reset))"
  _belfry_mend_ps0
} 2>/dev/null

_belfry_ble_preexec() {
  _belfry_read_clock
  _belfry_line=("$1") _belfry_began=$_belfry_now _belfry_ran=1
} 2>/dev/null

_belfry_ble_postexec() {
  _belfry_line_ended "$?" "${BLE_PIPESTATUS[@]}" 9</dev/null
} 2>/dev/null

# Succeeds if ble.sh or bash-preexec is loaded, and leaves it to that one to call us.
_belfry_register() {
  if [[ -n ${BLE_VERSION-} ]]; then
    blehook 'PREEXEC!=_belfry_ble_preexec' 'POSTEXEC!=_belfry_ble_postexec'
  elif [[ -z ${bash_preexec_imported-}${__bp_imported-} ]]; then
    return 1
  elif [[ ${precmd_functions[*]-} != *_belfry_bp_precmd* ]]; then
    preexec_functions+=(_belfry_bp_preexec) precmd_functions+=(_belfry_bp_precmd)
  fi
  _belfry_leave_prompt_command
}

# Gets ready for the next line, whatever has changed since the last.
_belfry_prepare() {
  _belfry_first=()
  _belfry_mend_ps0
  if _belfry_register; then
    return 0
  elif ((_belfry_old)); then
    _belfry_run_first
  elif _belfry_has_debug_trap; then
    _belfry_run_last "$_belfry_hidden"
  else
    _belfry_run_last "$_belfry_direct"
    # The unused argument keeps $_ as it was.
    trap '{ _belfry_first_command "$_"; } 2>/dev/null' DEBUG
  fi
}

_belfry_may_stay_hidden() {
  _belfry_has_debug_trap && _belfry_ps0_is_right && [[ -z ${BLE_VERSION-} ]]
}

_belfry_start() {
  local _belfry_clock _belfry_ended _belfry_input
  : "${_belfry_lines=0}" "${_belfry_number=0}"
  _belfry_old=$((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 501))

  # PS0 and a hidden prompt command can set variables only by arithmetic. These two are evaluated as
  # each line begins, and at each prompt. Pasted lines may begin with no prompt between them.
  _belfry_begin='_belfry_lines++ || (_belfry_began = _belfry_now), '
  _belfry_begin+='_belfry_added = HISTCMD > _belfry_number, _belfry_number = _belfry_entry = HISTCMD'
  _belfry_reset='_belfry_ran = _belfry_lines, _belfry_lines = 0, _belfry_old || (_belfry_number = HISTCMD)'
  _belfry_clock='${EPOCHREALTIME/[.,]}'
  [[ -n ${EPOCHREALTIME-} ]] || _belfry_clock='SECONDS * 1000000'
  # It prints nothing, since the result is a length of 0.
  _belfry_ps0='${PS0:0:$((_belfry_now = '$_belfry_clock', _belfry_begin, 0))}'

  # The input is expanded in the shell itself, and before any command of ours changes BASH_COMMAND.
  _belfry_input='2>/dev/null 9<<<"$((_belfry_reset)) ${BASH_COMMAND::8192}"'
  _belfry_ended='_belfry_line_ended "$?" "${PIPESTATUS[@]}"'
  _belfry_direct="{ $_belfry_ended; _belfry_prepare; } $_belfry_input"
  # Another tool's DEBUG trap would take our command for the user's next one, but it sees no subshell.
  _belfry_hidden="{ ($_belfry_ended; _belfry_may_stay_hidden) || _belfry_prepare; } $_belfry_input"
  # With the &&, a failure that is passed on does not set off an ERR trap.
  _belfry_front='{ _belfry_in_front "$?" "${PIPESTATUS[@]}" && :; } '$_belfry_input$'\n'
  # kitty replaces the whole array if element 0 is empty, so this fills it until the first prompt.
  _belfry_filler='(exit $?)'

  _belfry_mend_ps0
  if _belfry_register; then
    return 0
  elif ((_belfry_old)); then
    _belfry_run_first
  else
    # A start-up file cannot see whether there is a DEBUG trap.
    _belfry_run_last "$_belfry_hidden"
    PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]:-$_belfry_filler}
  fi
}

# Without this, a function can neither see the DEBUG trap nor remove it.
declare -ft _belfry_prepare _belfry_has_debug_trap _belfry_first_command

# PS0 came with bash 4.4.
if [[ $- == *i* ]] && ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)); then
  [[ ${PS0+${PS0@a}}${PROMPT_COMMAND+${PROMPT_COMMAND@a}} == *r* ]] || _belfry_start
fi
