# shellcheck shell=sh disable=SC2016,SC2088
# What belfry-ring --ssh-install runs on the far machine, after a print_copy that prints belfry-ring.

copy='~/.local/bin/belfry-ring'
status=0

complain() {
  echo "belfry-ring: $1" >&2
  status=1
}

# add_hook FILE LINE. Appending keeps the file's mode and links, and whatever else is in it. A line
# that counts on the PATH will not do, since a login may set that only later.
add_hook() {
  if grep -qs '^[^#]*/belfry-ring.* --init' "$1"; then
    echo "$1 has the hook already."
  elif { mkdir -p "${1%/*}" && printf '\n%s\n' "$2" >>"$1"; } 2>/dev/null; then
    echo "Added the hook to $1."
  else
    complain "cannot write $1; add this line to it: $2"
  fi
}

# A login's bash reads the first of these files, and ~/.bashrc only if that one says so.
add_bash_hook() {
  line="[ ! -x $copy ] || eval \"\$($copy --init bash)\""
  add_hook ~/.bashrc "$line"
  for profile in ~/.bash_profile ~/.bash_login ~/.profile; do
    [ ! -e "$profile" ] || break
  done
  grep -qs '^[^#]*[/ ]\.bashrc' "$profile" || add_hook "$profile" "[ -z \"\${BASH-}\" ] || $line"
}

# Running shells may be reading the old copy, so the new one is moved into its place.
new=~/.local/bin/.belfry-ring.$$
if ! { mkdir -p ~/.local/bin && print_copy >"$new" && chmod 755 "$new" && mv "$new" ~/.local/bin/belfry-ring; }; then
  rm -f "$new"
  complain "cannot write $copy on $(uname -n)"
  exit 1
fi
echo "Installed $copy on $(uname -n)."

# Where chsh is barred, the login's shell may only start another, so each that has a file gets a hook.
zshrc=$(zsh -c 'print -r -- ${ZDOTDIR:-~}/.zshrc' </dev/null 2>/dev/null)
fish_config=${XDG_CONFIG_HOME:-$HOME/.config}/fish/config.fish
shell=${SHELL##*/}
[ "$shell" != bash ] || add_bash_hook
if [ "$shell" = zsh ] || [ -e "$zshrc" ]; then add_hook "$zshrc" "[ ! -x $copy ] || eval \"\$($copy --init zsh)\""; fi
if [ "$shell" = fish ] || [ -e "$fish_config" ]; then add_hook "$fish_config" "test -x $copy; and $copy --init fish | source"; fi
case $shell in bash | zsh | fish) ;; *) echo "There is no hook for $SHELL; use $copy -- COMMAND." ;; esac
curl -V 2>/dev/null | grep -q HTTP2 || complain "$(uname -n) has no curl that speaks HTTP/2; install it"
exit "$status"
