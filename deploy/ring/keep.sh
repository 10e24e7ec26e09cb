# On a far machine, keeps each job's events that no agent took, for kept.sh to send at the next login.
# An event is a file named STAMP.JOB.ASKER.TYPE, which holds what print_event printed. The stamps are
# all of one length, so the names sort by time.

# Sets $kept to the directory, and succeeds if it is this user's. It ignores XDG_STATE_HOME, which only
# some of a user's logins may have.
find_kept() {
  kept=${HOME-}/.local/state/belfry/kept
  # shellcheck disable=SC3067 # Every sh of Linux has -O.
  [ -O "$kept" ]
}

has_kept() {
  find_kept && set -- "$kept"/1* && [ -f "$1" ]
}

print_event_type() {
  case $belfry_cause:$belfry_kind in
    shell-hook:*) echo line ;;
    news-again:attention) echo attention-again ;;
    news-again:*) echo end-again ;;
    *:[Aa]*) echo attention ;;
    *:[Ff]*) echo failed ;;
    :* | news:*) echo 'done' ;;
    *) echo "$belfry_cause" ;;
  esac
}

# Sets $event_name. A job is a coding agent's session, or else a tty, or else this event alone.
name_event() {
  read -r uptime _ </proc/uptime || uptime=0.00
  stamp=$((1000000000000 + ${belfry_event_centis:-${uptime%.*}${uptime#*.}}))
  job=$(printf %s "${belfry_session:-${tty:-$report_id}}" | tr -c 'A-Za-z0-9' -)
  asker=$(printf %s "${belfry_asker:-self}" | tr -c 'A-Za-z0-9' -)
  event_name=$stamp.$job.$asker.$(print_event_type)
}

# makes_needless STAMP JOB ASKER TYPE STAMP JOB ASKER TYPE succeeds if the agent need not hear of the
# second event, once it has heard of the first.
makes_needless() {
  [ "$1" -gt "$5" ] && [ "$2" = "$6" ] || return
  case $4:$8 in prompt:* | session-end:attention*) return 0 ;; esac
  [ "$3" = "$7" ] || return
  # A shell's hook must not replace what the command has just rung for itself.
  [ "$4" != line ] || [ "$8" = line ] || [ $(($1 - $5)) -gt 200 ] || return
  case $4:$8 in
    "$8:$8" | tool-end:done) return 0 ;;
    attention-again:* | may-ask:*) return 1 ;;
    # Whatever else the asker does shows that its question is over.
    *:attention*) return 0 ;;
  esac
  is_outcome "$4" && is_outcome "$8"
}

is_outcome() {
  case $1 in attention | done | failed | line) ;; *) return 1 ;; esac
}

# forget_before NAME removes the events that the one of that name makes needless.
forget_before() (
  IFS=.
  for file in "$kept"/1*."$job".*; do
    # shellcheck disable=SC2086 # The parts of the names.
    ! makes_needless $1 ${file##*/} || rm -f "$file"
  done
)

# Keeps three days' events, and of those the last 32 that ring and the last 32 that do not.
forget_oldest() (
  cd "$kept" || exit
  find . -name '1*' -mtime +2 -exec rm -f {} +
  ringing='(attention|again|done|failed|line)$'
  # shellcheck disable=SC2010,SC2046 # The names are our own, and one word each.
  rm -f $(ls -t | grep -E "$ringing" | tail -n +33) $(ls -t | grep -vE "$ringing" | tail -n +33)
)

# A machine counts as far once --ssh-install has made the directory, or a login has had a forward.
keep_event() (
  umask 077
  # shellcheck disable=SC3067
  find_kept || { [ -n "$forwards" ] && [ -O "${HOME-}" ] && mkdir -p "$kept" && find_kept; } || exit
  [ -n "$event_name" ] || name_event
  name_project "$belfry_dir"
  name_pane
  size=0
  if ! { print_event >"$kept/.$report_id" && [ -s "$kept/.$report_id" ] && mv "$kept/.$report_id" "$kept/$event_name"; }; then
    rm -f "$kept/.$report_id"
    exit 1
  fi
  # Hooks run side by side, so a later event may be here already.
  for event in "$kept"/1*."$job".*; do forget_before "${event##*/}"; done
  forget_oldest
)
