# Reads the records of a shell's report, which line.sh describes. It prints the line's shape and how
# many commands matter, and then each of those after the joint that comes before it. The shapes are:
#
#   pipe   one pipeline, which may be a single command
#   chain  simple commands joined by &&, so that a status of 0 shows that they all passed
#   list   any other list of commands
#
# It prints nothing if the line is not known or not understood.

BEGIN {
  RS = "\036"
  # These take no time, so a long line is never about them.
  TRIVIA = "^(:|true|cd|pushd|popd|clear|reset|export|unset|set|umask|ulimit|echo|printf|pwd|date|ls|mkdir|touch)" SEPARATOR
  ACTIVATE = "^([.]|source)" SEPARATOR "[^" SEPARATOR "]*/activate[.a-z]*" SEPARATOR
}

NR > 1 {
  key = substr($0, 1, index($0, " ") - 1)
  value = substr($0, length(key) + 2)
  if (key == "recent") recent[++recent_count] = value
  else if (key ~ /^(aliases|line|first|last)$/) record[key] = value
  else is_broken = 1
}

function only_command(text) {
  return split_line(text) && count == 1 ? command[1] : "?"
}

function has_joint(operator, from,    n) {
  for (n = from; n < count; n++) if (joint[n] == operator) return 1
  return 0
}

# Whether the line that was just split begins and ends as the one that really ran. If only one end
# is known, that must be the command which gives the name.
function fits(first, last,    n) {
  if (first != "" && first != command[1]) return 0
  if (last == "") return first != "" && !has_joint(";", 1) && !has_joint("&&", 1) && !has_joint("||", 1)
  if (first == "" && has_joint("|", 1)) return 0
  # A list may stop early at && or ||.
  for (n = 1; n <= count; n++) if (command[n] == last && joint[n] != "|" && (joint[n] != ";" || n == count)) return 1
  return 0
}

# Splits the line that ran, if that can be known.
function split_reported_line(    first, last, n) {
  # bash has expanded the aliases in these two already.
  if (record["first"] != "") first = only_command(record["first"])
  if (record["last"] != "") last = only_command(record["last"])
  aliases = "\n" record["aliases"]
  if ("line" in record) return split_line(record["line"])
  for (n = 1; n <= recent_count; n++) if (split_line(recent[n]) && fits(first, last)) return 1
  return 0
}

# A substitution may be slow and may fail, whatever command it is in.
function is_trivial(n) {
  return (command[n] == "" || command[n] ~ TRIVIA || command[n] ~ ACTIVATE) && typed[n] !~ /[(`]/
}

function shape_from(from) {
  if (has_joint(";", from) || has_joint("||", from)) return "list"
  if (!has_joint("&&", from)) return "pipe"
  return has_joint("|", from) ? "list" : "chain"
}

END {
  if (is_broken || !split_reported_line()) exit
  for (from = 1; is_trivial(from) && joint[from] ~ /^(;|&&)$/; from++) if (from == count) exit
  # In "make && echo ok", the line's status is make's.
  if (count == from + 1 && joint[from] == "&&" && command[count] ~ "^echo" SEPARATOR) count--
  shape = shape_from(from)
  # What is left may be only trivia with a substitution, whose status it hides.
  if (from == count && (command[from] == "" || command[from] ~ TRIVIA)) exit
  print shape, count - from + 1
  for (n = from; n <= count; n++) {
    if (shape == "pipe" || !is_trivial(n)) print (n > from ? joint[n - 1] : ";") SEPARATOR command[n]
  }
}
