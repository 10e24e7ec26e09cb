# The hook for fish. A long line goes to belfry-ring --line; line.sh has the format.

function _belfry_preexec --on-event fish_preexec
  set -l fish_trace
  set -g _belfry_jobs (jobs -p)
end

# Ctrl-Z leaves no trace in fish's status, only a new job that is stopped.
function _belfry_was_suspended
  for pid in (jobs -p)
    not contains -- $pid $_belfry_jobs; and test -r /proc/$pid/stat; and string match -q -- '*) T *' </proc/$pid/stat; and return 0
  end
  return 1
end

# _belfry_print_aliases TEXT SEEN... prints the aliases that begin a command in the text, and those
# that they use. An alias is a function that is described as "alias NAME=TEXT" or "alias NAME TEXT".
function _belfry_print_aliases
  for name in (string match -ra -- '(?:^|[;&|])\s*(?:(?:and|or|time|\w+=\S*)\s+)*\K[\w.+:@-]+' $argv[1])
    not contains -- $name $argv[2..-1]; and functions -q -- $name; or continue
    set -a argv $name
    set -l parts (string match -r -- '^alias [^ =]+[ =](.*)' (functions -Dv -- $name)[5]); or continue
    set -l text (string replace -a -- '\\\\' '\\' $parts[2])
    printf 'alias %s=%s\n' $name (string escape -- $text)
    _belfry_print_aliases $text $argv[2..-1]
  end
end

# Sets $_belfry_long to BELFRY_LONG in milliseconds.
function _belfry_read_long
  set -l long (string match -r -- '^([0-9]{1,9}(?:\.[0-9]*)?|\.[0-9]+)([smh]?)$' "$BELFRY_LONG"; or printf '%s\n' 10 10 s)
  set -l unit 1000
  test "$long[3]" = m; and set unit 60000
  test "$long[3]" = h; and set unit 3600000
  set -g _belfry_long (math -s0 "0$long[2] * $unit")
  set -g _belfry_long_text "$BELFRY_LONG"
end

function _belfry_postexec --on-event fish_postexec
  set -l statuses $status $pipestatus
  set -l fish_trace
  set -q _belfry_long; and test "$_belfry_long_text" = "$BELFRY_LONG"; or _belfry_read_long
  # If the clock was set back, the line may have been long.
  test "$CMD_DURATION" -ge $_belfry_long -o "$CMD_DURATION" -lt 0; or return 0
  test -n "$argv[1]"; and test -x $_belfry_ring; and not _belfry_was_suspended; or return 0
  set -l line (string sub -l 8193 -- $argv[1] | string collect -N)
  begin
    echo fish $CMD_DURATION $statuses
    printf '\036aliases '
    _belfry_print_aliases (string split \n -- $line | string join ';')
    printf '\036line %s' $line
  end | $_belfry_ring --line $fish_pid >/dev/null 2>&1
end
