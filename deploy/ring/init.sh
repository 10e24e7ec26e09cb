# shellcheck shell=sh
# Each hook times a command, and after a long one calls --ended in the background. The command line
# goes in the environment, where other users cannot read it.
print_hook() {
  # shellcheck disable=SC2016 # The user's shell expands these.
  case $1 in
    bash) printf '%s\n' '
_belfry_preexec() {
  if [[ -n ${_belfry_began-} && ( -z ${_belfry_line-} || $_belfry_line == cd\ * ) && $BASH_COMMAND != _belfry_* ]]; then
    _belfry_line=$BASH_COMMAND
  fi
}
_belfry_prompt() {
  local status=$? line=${_belfry_line-}
  if [[ -n ${_belfry_began-} ]] && ((SECONDS - _belfry_began >= ${BELFRY_LONG:-10})); then
    # A line that began with a space may be missing from the history.
    if [[ -z $line && ( $HISTCMD != "${_belfry_number-}" || ${HISTCONTROL-} != *ignore[sb]* ) ]]; then
      line=$(HISTTIMEFORMAT= builtin history 1)
      line=${line#*[0-9][ *] }
    fi
    (BELFRY_LINE=$line "$_belfry_ring" --ended "$status" </dev/null >/dev/null 2>&1 &)
  fi
  _belfry_began= _belfry_line= _belfry_number=$HISTCMD
  return "$status"
}
[[ ${PS0-} == *_belfry_began* ]] || PS0+='\''${_belfry_nothing[_belfry_began=SECONDS]-}'\''
[[ ${PROMPT_COMMAND[*]-} == *_belfry_prompt* ]] || PROMPT_COMMAND="_belfry_prompt${PROMPT_COMMAND:+
$PROMPT_COMMAND}"
[[ -n $(trap -p DEBUG) ]] || trap '\''_belfry_preexec "$_"'\'' DEBUG' ;;
    zsh) printf '%s\n' '
_belfry_preexec() { _belfry_began=$SECONDS _belfry_line=${3:-$1}; }
_belfry_precmd() {
  local ended=$?
  if [[ -n ${_belfry_began-} ]] && ((SECONDS - _belfry_began >= ${BELFRY_LONG:-10})); then
    (BELFRY_LINE=$_belfry_line "$_belfry_ring" --ended $ended </dev/null >/dev/null 2>&1 &)
  fi
  _belfry_began=
}
autoload -Uz add-zsh-hook
add-zsh-hook preexec _belfry_preexec
add-zsh-hook precmd _belfry_precmd' ;;
    fish) printf '%s\n' '
function _belfry_postexec --on-event fish_postexec
  set -l ended $status
  set -l long $BELFRY_LONG 10
  if test -n "$argv[1]"; and test "$CMD_DURATION" -ge (math "1000 * $long[1]")
    BELFRY_LINE=$argv[1] sh -c '\''"$0" --ended "$1" &'\'' $_belfry_ring $ended </dev/null >/dev/null 2>&1
  end
end' ;;
    *) refuse "--init takes bash, zsh or fish, not \"$1\"" ;;
  esac
  # By its full path, since a copy need not be on the PATH.
  case $0 in /*) path=$0 ;; *) path=$PWD/$0 ;; esac
  path=\'$(printf %s "$path" | sed "s/'/'\\\\''/g")\'
  if [ "$1" = fish ]; then echo "set -g _belfry_ring $path"; else echo "_belfry_ring=$path"; fi
}
