# The hook for fish. fish tells nothing of a line's steps, so a long line goes whole to
# belfry-ring --report; steps.sh has the format.

function _belfry_preexec --on-event fish_preexec
  set -g _belfry_exits
  set -g _belfry_jobs (jobs -p)
end

function _belfry_process_exit --on-process-exit 0
  # Past fifty, only a failure can tell any more.
  if set -q _belfry_exits; and not set -q _belfry_exits[50]
    set -a _belfry_exits $argv[3]
  else if set -q _belfry_exits; and test "$argv[3]" != 0
    set _belfry_exits[50] $argv[3]
  end
end

# An alias is a function that is described as "alias NAME=TEXT" or "alias NAME TEXT".
function _belfry_print_aliases
  set -l words (string match -ra -- '[\w.+:@-]+' $argv[1])
  set -l seen
  while set -q words[1]; and not set -q seen[100]
    if not contains -- $words[1] $seen; and functions -q -- $words[1]
      set -l parts (string match -r -- '^alias [^ =]+[ =](.*)' (functions -Dv -- $words[1])[5])
      if set -q parts[2]
        printf 'alias %s=%s\n' $words[1] (string replace -a -- '\\\\' '\\' $parts[2])
        set -a words (string match -ra -- '[\w.+:@-]+' $parts[2])
      end
    end
    set -a seen $words[1]
    set -e words[1]
  end
end

# Ctrl-Z leaves no trace in fish's status, only a new job that is stopped.
function _belfry_was_suspended
  for pid in (jobs -p)
    not contains -- $pid $_belfry_jobs; and test -r /proc/$pid/stat; and string match -q -- '*) T *' </proc/$pid/stat; and return 0
  end
  return 1
end

# Sets $_belfry_long to BELFRY_LONG in milliseconds, and then "x" and the text that this was read from.
function _belfry_read_long
  set -l long (string match -r -- '^([0-9]{1,9}(?:\.[0-9]*)?|\.[0-9]+)([smh]?)$' "$BELFRY_LONG"; or printf '%s\n' 10 10 s)
  set -l unit 1000
  test "$long[3]" = m; and set unit 60000
  test "$long[3]" = h; and set unit 3600000
  set -g _belfry_long (math -s0 "0$long[2] * $unit") "x$BELFRY_LONG"
end

function _belfry_postexec --on-event fish_postexec
  set -l ended $status $pipestatus
  set -l exits $_belfry_exits
  set -e _belfry_exits
  test "$_belfry_long[2]" = "x$BELFRY_LONG"; or _belfry_read_long
  if test "$CMD_DURATION" -ge $_belfry_long[1]; and test -n "$argv[1]"; and test -x $_belfry_ring; and not _belfry_was_suspended
    set -l took (math -s0 "1000 * $CMD_DURATION + 1")
    set -l records 'shell fish' "long "(math -s0 "1000 * $_belfry_long[1]") "now $took" partial "exits $exits" \
      'step 1 0 #' "step $took $ended #" (_belfry_print_aliases $argv[1]) 'line ' +(string split \n -- $argv[1])
    printf '%s\n' $records | $_belfry_ring --report $fish_pid >/dev/null 2>&1
  end
end
