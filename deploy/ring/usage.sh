# What the user is told.

usage() {
  cat <<'END'
Usage: belfry-ring [OPTION]...                 ring
       belfry-ring [OPTION]... -- COMMAND...   run it, ring done or failed, and exit as it did
       belfry-ring --init bash|zsh|fish        print a hook that rings after long commands
       belfry-ring --hook AGENT                ring for an event of claude, codex, gemini,
                                               copilot, opencode or aider
       belfry-ring --ssh SSH-ARGUMENT...       run ssh, and hear the far machine's bells here
       belfry-ring --ssh-install [OPTION]... HOST     put this program and its hooks there
       belfry-ring --ssh-uninstall [OPTION]... HOST   take them back

  --class C        the program that rings (the terminal's)
  --command NAME   the command that the bell is about
  --kind K         done, failed or attention
  --title TEXT     text for rules, notifications and the history
  --sound S        a sound that bellctl sounds lists
  --help           print this
  --version        print the version

$BELFRY_SOCKET names the socket, if it is not this user's agent's. See belfry-ring(1).
END
}

# refuse MESSAGE [WORD]... is silent if the words ask for a coding agent's hook, since status 2 would
# be fed to its model.
refuse() {
  for word; do
    case $word in --) break ;; --hook | --hook=*) exit 0 ;; esac
  done
  printf 'belfry-ring: %s; see belfry-ring --help\n' "$1" | tr '\000-\011\013-\037\177' '?' >&2
  exit 2
}
