# The hook for zsh. It logs each list of a line, such as "a && b", and hands the log of a long line
# to belfry-ring --report; steps.sh has the format.

zmodload zsh/datetime zsh/parameter

_belfry_preexec() {
  local usual=1
  [[ -o debug_before_cmd && ! -o ksh_arrays ]] || usual=0
  emulate -L zsh
  unsetopt local_traps
  (( ++_belfry_lines ))
  _belfry_line=("${3:-$1}") _belfry_count=2 _belfry_armed=0
  # The first element takes whatever is not to be logged.
  _belfry_log=('' "$(((EPOCHREALTIME * 1e6) | 0)) 0 #")
  (( usual && _belfry_may_trap && ! $+functions[TRAPDEBUG] )) || return 0
  # The trap is set only while a line runs, since it would slow completion. It is made of
  # assignments alone, since any command would change pipestatus.
  _belfry_armed=1
  trap '_belfry_log[$(($#funcstack || _belfry_count > 300 ? 1 : ++_belfry_count))]="$(((EPOCHREALTIME * 1e6) | 0)) $? ${(j: :)pipestatus[@]} #$ZSH_DEBUG_CMD"' DEBUG
}

# Sets $_belfry_long to BELFRY_LONG in microseconds, and then "x" and the text that this was read from.
_belfry_read_long() {
  setopt local_options extended_glob
  local text=${BELFRY_LONG-} unit=1000000
  case $text in *m) unit=60000000 ;; *h) unit=3600000000 ;; esac
  text=${text%[smh]}
  [[ $text == ([0-9](#c1,9)(|.[0-9]#)|.[0-9]##) ]] || text=10 unit=1000000
  [[ $text == *.* ]] || text+=.
  _belfry_long=($(((0$text * unit) | 0)) "x${BELFRY_LONG-}")
}

_belfry_precmd() {
  local ended="$(((EPOCHREALTIME * 1e6) | 0)) $? ${(j: :)pipestatus[@]} #"
  emulate -L zsh
  unsetopt local_traps
  # If the trap is still ours, it fills this element again before the next command.
  _belfry_log[1]=
  if (( ! $+_belfry_may_trap )); then
    [[ $(trap) == *' DEBUG'(|$'\n'*) ]]
    typeset -gi _belfry_may_trap=$?
  elif (( _belfry_armed && $#_belfry_log[1] && ! $+functions[TRAPDEBUG] )); then
    trap - DEBUG
  elif (( _belfry_armed )); then
    # The line has set a trap of the user's own.
    _belfry_may_trap=0 _belfry_armed=0
  fi
  [[ $_belfry_long[2] == "x${BELFRY_LONG-}" ]] || _belfry_read_long
  if (( $#_belfry_log > 1 && ${ended%% *} - ${${_belfry_log[2]-0}%% *} >= _belfry_long[1] )); then
    local newline=$'\n'
    local -a records=('shell zsh' "long $_belfry_long[1]" "now $(((EPOCHREALTIME * 1e6) | 0))" "line $_belfry_line")
    records+=("step "${^_belfry_log[2,-1]} "step $ended")
    (( _belfry_armed && _belfry_count > 2 && _belfry_count <= 300 )) || records+=(partial)
    ( { print -rl -- "${(@)records//$newline/$newline+}" | "$_belfry_ring" --report $$ } >/dev/null 2>&1 )
  fi
  _belfry_log=() _belfry_lines=0 _belfry_armed=0
  return 0
}

# bellctl doctor calls this.
_belfry_check() {
  if (( _belfry_lines == 1 )); then echo 'belfry hook: working'; else echo 'belfry hook: overwritten'; fi
}

# The line is kept in an array, which allexport cannot put in the environment.
typeset -ga _belfry_log _belfry_line _belfry_long
typeset -gi _belfry_lines=2 _belfry_count _belfry_armed
# Loading add-zsh-hook would take as long as all the rest.
() {
  emulate -L zsh
  typeset -ga preexec_functions precmd_functions
  (( $preexec_functions[(Ie)_belfry_preexec] )) || preexec_functions+=(_belfry_preexec)
  (( $precmd_functions[(Ie)_belfry_precmd] )) || precmd_functions+=(_belfry_precmd)
}
