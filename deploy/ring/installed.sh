# shellcheck shell=sh disable=SC2034,SC2088
# What install.sh and uninstall.sh share. They run on the far machine, after this.

LC_ALL=C
copy='~/.local/bin/belfry-ring'
newline='
'
status=0
# It holds what each coding agent was given, and in "made" the files and directories that were new.
receipts=~/.local/state/belfry/installed
coding_agents='claude codex gemini copilot opencode aider'
gemini_extension=${GEMINI_CLI_HOME:-$HOME}/.gemini/extensions/belfry

zshrc=$(zsh -c 'print -r -- ${ZDOTDIR:-~}/.zshrc' </dev/null 2>/dev/null) || zshrc=~/.zshrc
fish_config=${XDG_CONFIG_HOME:-$HOME/.config}/fish/config.fish
bash_line="[ ! -x $copy ] || eval \"\$($copy --init bash)\""
profile_line="[ -z \"\${BASH-}\" ] || $bash_line"
zsh_line="[ ! -x $copy ] || eval \"\$($copy --init zsh)\""
fish_line="test -x $copy; and $copy --init fish | source"

complain() {
  echo "belfry-ring: $1" >&2
  status=1
}

# find_settings AGENT sets $settings to the file for its hooks, and $own_files to what shows that it is used.
find_settings() {
  case $1 in
    claude) own_files=${CLAUDE_CONFIG_DIR:-$HOME/.claude} settings=$own_files/settings.json ;;
    codex) own_files=${CODEX_HOME:-$HOME/.codex} settings=$own_files/hooks.json ;;
    gemini) own_files=${GEMINI_CLI_HOME:-$HOME}/.gemini settings=$own_files/settings.json ;;
    gemini_manifest) settings=$gemini_extension/gemini-extension.json ;;
    gemini_extension) settings=$gemini_extension/hooks/hooks.json ;;
    copilot) own_files=${COPILOT_HOME:-$HOME/.copilot} settings=$own_files/hooks/belfry.json ;;
    opencode) own_files=${XDG_CONFIG_HOME:-$HOME/.config}/opencode settings=$own_files/plugins/belfry.js ;;
    aider) own_files=~/.aider settings=~/.aider.conf.yml ;;
  esac
}

# Prints the paths that an install has made. Release 1.1 kept no list, so for it they are those that
# it may have made, and that mean the same whether they are empty or missing.
print_made() {
  if [ -f "$receipts/made" ]; then
    cat "$receipts/made"
  elif [ -e ~/.local/bin/belfry-ring ]; then
    printf '%s\n' ~/.local ~/.local/bin ~/.bashrc ~/.profile "${fish_config%/*}" "$fish_config"
  fi
}

# read_text FILE sets $text, and fails unless that is the whole of the file.
read_text() {
  [ -f "$1" ] && text=$(cat "$1" && echo .) && text=${text%.} && printf %s "$text" | cmp -s - "$1"
}

# write_text FILE TEXT replaces the file in one step, and keeps its mode and any symbolic link to it.
write_text() {
  real=$(readlink -f "$1") && [ -w "$real" ] || return
  cp -p "$real" "$real.belfry$$" && printf %s "$2" >"$real.belfry$$" && mv "$real.belfry$$" "$real" && return
  rm -f "$real.belfry$$"
  return 1
}

without_spaces() {
  printf %s "$1" | tr -d ' \n'
}

# A coding agent that saves its settings spreads the hooks over many lines, two spaces in. This removes
# them from $text, if they are still just those in $given.
cut_out_saved_hooks() {
  start="$newline  \"hooks\": {$newline" end="$newline  }"
  case $text in *"$start"*"$end"*) ;; *) return 1 ;; esac
  before=${text%%"$start"*} rest=${text#*"$start"}
  hooks=$(without_spaces "$start${rest%%"$end"*}$end") after=${rest#*"$end"}
  case $(without_spaces "$given") in "{$hooks}" | "$hooks,") ;; *) return 1 ;; esac
  case $after in
    ,*) write_text "$settings" "$before${after#,}" ;;
    *) if [ "$before" = '{' ]; then remove_settings; else write_text "$settings" "${before%,}$after"; fi ;;
  esac
}

remove_settings() {
  [ ! -h "$settings" ] && rm "$settings"
}

# take_back_hooks AGENT removes what we wrote, unless the user has changed it. That is either the whole
# file, or a line of it.
take_back_hooks() {
  find_settings "$1"
  given=$(cat "$receipts/$1" 2>/dev/null) && read_text "$settings" || return
  case $text in
    "$given$newline") remove_settings ;;
    "{$newline$given$newline"*) write_text "$settings" "{${text#"{$newline$given"}" ;;
    *) cut_out_saved_hooks ;;
  esac && rm "$receipts/$1"
}
