# The hook for zsh. It notes when a line begins. At the next prompt, a long line goes to
# belfry-ring --line; line.sh has the format.
#
# Every name begins with _belfry_, even a local one, since the user may have made any other
# read-only. The redirections keep the hook out of a trace. The file
# must also parse under "emulate sh", so it has no patterns of zsh's own.

zmodload zsh/datetime

# The third argument is the line with its aliases expanded.
_belfry_preexec() {
  { _belfry_line=("$3") _belfry_began=$EPOCHREALTIME; } 2>/dev/null
}

# Sets $_belfry_long to BELFRY_LONG in milliseconds.
_belfry_read_long() {
  local _belfry_text=${BELFRY_LONG-} _belfry_unit=1000
  case $_belfry_text in *m) _belfry_unit=60000 ;; *h) _belfry_unit=3600000 ;; esac
  _belfry_text=${_belfry_text%[smh]}
  case $_belfry_text in '' | . | *[^.0-9]* | *.*.* | ??????????*) _belfry_text=10 _belfry_unit=1000 ;; esac
  _belfry_long=$((0$_belfry_text * _belfry_unit))
}

_belfry_precmd() {
  {
    local -a _belfry_statuses=("$?" "${pipestatus[@]}")
    emulate -L zsh +o xtrace +o all_export +o warn_nested_var
  } 2>/dev/null
  # compinit may come after the hook.
  (( ! $+_comps )) || _comps[belfry-ring]=_belfry_complete
  (( $#_belfry_line )) || return 0
  local -i _belfry_long _belfry_took=$(((EPOCHREALTIME - _belfry_began) * 1000))
  _belfry_read_long
  # If the clock was set back, the line may have been long.
  if (( _belfry_took >= _belfry_long || _belfry_took < 0 )); then
    (
      {
        print -r -- zsh $_belfry_took $_belfry_statuses
        printf '\036line %s' "${_belfry_line[1][1,8193]}"
      } | "$_belfry_ring" --line $$
    ) >/dev/null 2>&1 || :
  fi
  _belfry_line=()
}

# zsh expands the alias for ssh before it completes, so belfry-ring must complete as ssh does.
_belfry_complete() {
  case $words[2] in
    --ssh | --ssh-install | --ssh-uninstall) words[2]=ssh && shift words && (( CURRENT-- )) && _normal ;;
    --) shift 2 words && (( CURRENT -= 2 )) && _normal ;;
    *) _default ;;
  esac
}

# The line is kept in an array, which allexport cannot put in the environment.
typeset -ga _belfry_line
typeset -gF _belfry_began
# Loading add-zsh-hook would take as long as all the rest.
emulate zsh -c '
  typeset -ga preexec_functions precmd_functions
  preexec_functions=(${preexec_functions:#_belfry_*} _belfry_preexec)
  precmd_functions=(${precmd_functions:#_belfry_*} _belfry_precmd)
'
