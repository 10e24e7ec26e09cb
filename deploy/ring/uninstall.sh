# shellcheck shell=sh disable=SC2154
# What belfry-ring --ssh-uninstall runs on the far machine, after installed.sh.

# cut_out_line FILE LINE removes the line and the newline that the install put before it. If the line
# now stands amid others, the user may have built on it, so it stays.
cut_out_line() {
  added=$newline$2$newline
  read_text "$1" || return
  case $text in "$added"* | *"$newline$added"* | *"$added") ;; *) return 1 ;; esac
  write_text "$1" "${text%"$added"*}${text##*"$added"}"
}

# remove_hook FILE LINE
remove_hook() {
  ! cut_out_line "$1" "$2" 2>/dev/null || echo "Removed the hook from $1."
  ! grep -qs '^[^#]*\.local/bin/belfry-ring.* --init' "$1" || complain "$1 still has a line for belfry-ring; remove it"
}

# remove_coding_agent_hooks AGENT
remove_coding_agent_hooks() {
  if take_back_hooks "$1" 2>/dev/null; then
    echo "Removed the hooks from $settings."
  elif grep -qs '\.local/bin/belfry-ring' "$settings"; then
    complain "$settings is not as an install wrote it; remove each hook in it that names belfry-ring"
  fi
}

remove_if_empty() {
  if [ -d "$1" ]; then
    rmdir "$1" 2>/dev/null
  elif [ -f "$1" ] && [ ! -s "$1" ] && [ ! -h "$1" ]; then
    rm -f "$1"
  fi
}

# remove_turns DIRECTORY. The directory goes too, unless it holds something else.
remove_turns() {
  rm -rf "$1/turns"
  remove_if_empty "$1"
}

made=$(print_made)
remove_hook ~/.bashrc "$bash_line"
for profile in ~/.bash_profile ~/.bash_login ~/.profile; do remove_hook "$profile" "$profile_line"; done
remove_hook "$zshrc" "$zsh_line"
remove_hook "$fish_config" "$fish_line"
for coding_agent in $coding_agents gemini_extension; do remove_coding_agent_hooks "$coding_agent"; done
[ -e "$gemini_extension/hooks/hooks.json" ] || take_back_hooks gemini_manifest
if [ ! -e ~/.local/bin/belfry-ring ]; then
  echo "There is no $copy on $(uname -n)."
elif rm -f ~/.local/bin/belfry-ring; then
  echo "Removed $copy from $(uname -n)."
else
  complain "cannot remove $copy from $(uname -n)"
fi
rm -rf "$receipts" "${receipts%/*}/kept"
# These are the places that find_turn_file chooses among.
for parent in "${XDG_RUNTIME_DIR-}" "${XDG_STATE_HOME-}" ~/.local/state; do
  [ ! -d "${parent:-/nonexistent}/belfry/turns" ] || remove_turns "$parent/belfry"
done
# In this order, a directory comes after all that is in it.
printf '%s\n' "$made" | sort -r | while IFS= read -r path; do remove_if_empty "$path"; done
exit "$status"
