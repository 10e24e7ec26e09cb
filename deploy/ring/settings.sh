# Prints a coding agent's hooks as bellctl setup writes them, for a machine that has no bellctl.

# print_hooked_events AGENT prints each event of events.txt that needs a hook, and its matcher if any.
print_hooked_events() {
  load_event_table
  printf %s "$data" | awk -v "agent=$1" '$1 == agent && $2 ~ /^[A-Z]/ {
    split($2, parts, ":")
    if (!seen[parts[1]]++) print parts[1], (parts[1] == "PreToolUse" ? parts[2] : "")
  }'
}

# print_agent_settings AGENT RING prints a whole settings file that holds only our hooks. RING is the
# name or path of belfry-ring, and needs no quoting. The files are those in docs/agents.md.
print_agent_settings() {
  call="$2 --hook $1 2>/dev/null || true"
  case $1 in
    claude) print_json_hooks "$1" "\"command\": \"$call\", \"timeout\": 5" ;;
    codex) print_json_hooks "$1" "\"command\": \"$call\", \"timeout\": 3" ;;
    gemini) print_json_hooks "$1" "\"command\": \"$call\", \"timeout\": 5000, \"name\": \"belfry\"" ;;
    copilot) print_json_hooks "$1" "\"bash\": \"$call\", \"timeoutSec\": 5" ;;
    opencode) load_opencode_plugin && printf %s "$data" | sed "s|\"belfry-ring\"|\"$2\"|" ;;
    aider) printf 'notifications: true\nnotifications-command: "%s"\n' "$call" ;;
  esac
}

# print_json_hooks AGENT MEMBERS. Copilot CLI lists an event's commands, and the others list groups of them.
print_json_hooks() {
  if [ "$1" = copilot ]; then echo '{"version": 1, "hooks": {'; else echo '{"hooks": {'; fi
  print_hooked_events "$1" | while read -r event matcher; do
    entry="{\"type\": \"command\", $2}"
    if [ -n "$matcher" ]; then
      entry="{\"matcher\": \"$matcher\", \"hooks\": [$entry]}"
    elif [ "$1" != copilot ]; then
      entry="{\"hooks\": [$entry]}"
    fi
    printf '  "%s": [%s],\n' "$event" "$entry"
  done | sed '$s/,$//'
  echo '}}'
}
