# shellcheck shell=sh disable=SC2016,SC2154
# What belfry-ring --ssh-install runs on the far machine. Before it come installed.sh, a print_copy
# that prints belfry-ring, and a print_NAME_settings for each file that find_settings knows.

# note_missing PATH adds to $made whichever of it and the directories above it are not there yet.
note_missing() {
  [ -n "$1" ] && [ ! -e "$1" ] && [ ! -h "$1" ] || return 0
  note_missing "${1%/*}"
  made=$made$newline$1
}

# prepare FILE makes the file's directory.
prepare() {
  note_missing "$1"
  mkdir -p "${1%/*}"
}

# Running shells may be reading the old copy, so the new one is moved into its place.
install_copy() {
  new=~/.local/bin/.belfry-ring.$$
  prepare ~/.local/bin/belfry-ring && print_copy >"$new" && chmod 755 "$new" && mv "$new" ~/.local/bin/belfry-ring && return
  rm -f "$new"
  return 1
}

# add_hook FILE LINE. Appending keeps the file's mode and links, and whatever else is in it. A line
# that counts on the PATH will not do, since a login may set that only later.
add_hook() {
  if grep -qs '^[^#]*/belfry-ring.* --init' "$1"; then
    echo "$1 has the hook already."
  elif { prepare "$1" && printf '\n%s\n' "$2" >>"$1"; } 2>/dev/null; then
    echo "Added the hook to $1."
  else
    complain "cannot write $1; add this line to it: $2"
  fi
}

# A login's bash reads the first of these files, and ~/.bashrc only if that one says so.
add_bash_hook() {
  if ! "$SHELL" --norc -c '((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404))' </dev/null; then
    complain "$SHELL on $(uname -n) is older than 4.4, so it can have no hook; use zsh, or $copy -- COMMAND"
    return
  fi
  add_hook ~/.bashrc "$bash_line"
  for profile in ~/.bash_profile ~/.bash_login ~/.profile; do
    [ ! -e "$profile" ] || break
  done
  grep -qs '^[^#]*[/ ]\.bashrc' "$profile" || add_hook "$profile" "$profile_line"
}

# Where chsh is barred, the login's shell may only start another, so each that has a file gets a hook.
add_shell_hooks() {
  shell=${SHELL##*/}
  [ "$shell" != bash ] || add_bash_hook
  if [ "$shell" = zsh ] || [ -e "$zshrc" ]; then add_hook "$zshrc" "$zsh_line"; fi
  if [ "$shell" = fish ] || [ -e "$fish_config" ]; then add_hook "$fish_config" "$fish_line"; fi
  case $shell in bash | zsh | fish) ;; *) echo "There is no hook for $SHELL; use $copy -- COMMAND." ;; esac
}

# create_settings AGENT
create_settings() {
  [ ! -e "$settings" ] && [ ! -h "$settings" ] && prepare "$settings" || return
  "print_$1_settings" >"$receipts/$1" && cp "$receipts/$1" "$settings"
}

# insert_hooks AGENT. With no JSON parser here, we add to a file only where that is sure to be right: it
# has no hooks, its first line is the opening brace, and a member follows. Ours goes first, as one line.
insert_hooks() {
  case $1 in claude | codex | gemini) ;; *) return 1 ;; esac
  read_text "$settings" && ! grep -q '"hooks"' "$settings" && sed -n 2p "$settings" | grep -q '^[[:space:]]*"' || return
  case $text in "{$newline"*) ;; *) return 1 ;; esac
  member=$("print_$1_settings" | tr -d '\n' | sed -e 's/^{/  /' -e 's/}$/,/')
  printf '%s\n' "$member" >"$receipts/$1" && write_text "$settings" "{$newline$member${text#"{"}"
}

# In a folder that the user does not trust, Gemini CLI runs only the hooks of extensions. Elsewhere it
# runs ours and the same in its settings as one.
add_gemini_extension() {
  for part in gemini_manifest gemini_extension; do
    take_back_hooks "$part"
    create_settings "$part" || return
  done 2>/dev/null
  echo "Added the hooks to $settings, for untrusted folders."
}

# Codex also reads hooks from config.toml. Its "notify" there tells only of a finished turn.
has_hooks() {
  grep -qs 'belfry-ring.*--hook' "$settings" || grep -qs '^[^#]*command *=.*belfry-ring.*--hook' "$own_files/config.toml"
}

# add_coding_agent_hooks AGENT takes back an earlier install's first, since the events may have changed.
add_coding_agent_hooks() {
  take_back_hooks "$1" 2>/dev/null
  command -v "$1" >/dev/null || [ -e "$own_files" ] || [ -e "$settings" ] || return 0
  if has_hooks; then
    echo "$1 has its hooks already."
    return
  fi
  if { create_settings "$1" || insert_hooks "$1"; } 2>/dev/null; then
    echo "Added the hooks to $settings; start $1 again."
    [ "$1" != codex ] || echo 'Trust them when codex asks.'
  else
    echo "Left $settings as it is. For $1 to ring, merge this with what is there:"
    "print_$1_settings"
  fi
  [ "$1" != gemini ] || add_gemini_extension
}

check_programs() {
  curl -V 2>/dev/null | grep -q 'HTTP2.*UnixSockets' ||
    complain "$(uname -n) has no curl that speaks HTTP/2, so its bells can only be BELs; install one"
  for program in awk fold; do
    command -v "$program" >/dev/null || complain "$(uname -n) has no $program, which the hooks need; install it"
  done
}

made=$(print_made)
if ! install_copy; then
  complain "cannot write $copy on $(uname -n)"
  exit 1
fi
echo "Installed $copy on $(uname -n)."
note_missing "$receipts"
# By the directory for kept events, belfry-ring knows that this is a far machine.
(umask 077 && mkdir -p "$receipts" "${receipts%/*}/kept") || complain "cannot make $receipts"
add_shell_hooks
for coding_agent in $coding_agents; do add_coding_agent_hooks "$coding_agent"; done
printf '%s\n' "$made" | sort -u >"$receipts/made"
check_programs
exit "$status"
