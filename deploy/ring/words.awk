# Splits a line of bash, zsh or fish into simple commands, and gives up at anything more. Each
# function here reads from the front of "rest", and sets "lost" to give up.
#
# Where the shell expanded something, a word has one of the marks that names.sh describes.

BEGIN {
  UNKNOWN = "\035"
  MANY = "\036"
  SEPARATOR = "\037"
  MAX_LINE = 8192
  # These begin a compound command, or give a status that need not be a program's.
  KEYWORD = "^(if|for|foreach|while|until|case|switch|select|repeat|begin|function|coproc|not|!|\\[\\[|fg|%.*|wait|eval|fc)$"
}

# Moves whatever the pattern matches at the front of "rest" to "taken".
function take(pattern) {
  if (!match(rest, "^(" pattern ")")) return 0
  taken = substr(rest, 1, RLENGTH)
  rest = substr(rest, RLENGTH + 1)
  return 1
}

function skip_blanks() {
  take("([ \t]|\\\\\n)+")
}

# Skips the inside of a substitution. Each of the three patterns could hide a closing bracket.
function skip_until(closer) {
  while (!lost && !take(closer)) {
    if (rest == "" || take("<<|[ \t\n]#|case[ \t]")) lost = 1
    else read_piece()
  }
}

# Reads what a dollar sign or a backquote begins, and returns its value if that is known.
function read_expansion(mark) {
  if (take("\\$[A-Za-z0-9_]+|\\$[{]HOME[}]")) return taken ~ /^\$[{]?HOME[}]?$/ ? ENVIRON["HOME"] : mark
  if (take("\\$[(]")) skip_until("[)]")
  else if (take("\\$[{]")) skip_until("[}]")
  else if (take("\\$[[]") || !take("`([^`\\\\]|\\\\.)*`|\\$[$#]?")) lost = 1
  return mark
}

function read_double_quoted(    text) {
  while (!lost && !take("\"")) {
    if (take("[^\"\\\\$`]+")) text = text taken
    else if (take("\\\\.") || (shell == "fish" && take("`"))) text = text UNKNOWN
    else text = text read_expansion(rest ~ /^\$([{][A-Za-z0-9_]*[[]?)?@/ ? MANY : UNKNOWN)
  }
  return text
}

# Only fish lets a backslash escape a quote here.
function read_single_quoted(    text) {
  if (!take(shell == "fish" ? "'([^'\\\\]|\\\\.)*'" : "'[^']*'")) lost = 1
  text = substr(taken, 2, length(taken) - 2)
  return shell == "fish" && text ~ /\\/ ? UNKNOWN : text
}

# Reads a quoted string, a substitution or a few plain characters, and returns what they stand for.
function read_piece() {
  if (take("\\\\\n")) return ""
  if (take("\\\\.")) return substr(taken, 2)
  if (take("\"")) return read_double_quoted()
  if (rest ~ /^'/) return read_single_quoted()
  if (take("\\$'([^'\\\\]|\\\\.)*'")) return UNKNOWN
  if (rest ~ /^[$`]/) return read_expansion(MANY)
  if (take("[<>]?[(]")) skip_until("[)]")
  else if (take("[{]")) skip_until("[}]")
  else if (!take("[*?]") && take("[A-Za-z0-9_./=-]+|.")) return taken
  return MANY
}

function read_word(    word) {
  if (take("~/")) word = ENVIRON["HOME"] "/"
  while (!lost && rest ~ /^([^ \t\n;&|<>)]|[<>][(])/) word = word read_piece()
  return word
}

# If an alias is next, puts its text in its place. An alias is not expanded within its own text.
function expand_alias(    name, at, after, text) {
  if (!match(rest, /^[^ \t\n;&|<>()]+/)) return 0
  name = substr(rest, 1, RLENGTH)
  at = index(aliases, "\nalias " name "=")
  if (!at || (name in alias_end && length(rest) > alias_end[name])) return 0
  after = substr(rest, length(name) + 1)
  alias_end[name] = length(after)
  rest = substr(aliases, at + length("\nalias " name "="), MAX_LINE)
  text = read_word()
  # After an alias that ends in a blank, such as one for sudo, the next word may be an alias too.
  if (text ~ / $/) next_alias_at = length(after) - 1
  rest = text after
  return 1
}

# Reads what may stand before a program's name, and is not a part of the command.
function skip_prefix() {
  if (rest ~ /^[A-Za-z_][A-Za-z0-9_]*[+]?=/) return read_word() != ""
  return rest !~ /^time +-[^p]/ && take("time +(-p +)?|(noglob|nocorrect) +")
}

function skip_redirection() {
  if (rest ~ /^[<>][(]/ || !take("[0-9]*(&>>?|[<>]&|>>|<>|<<<|[<>])[?!]?")) return 0
  # A here-document, or something that is a pipe in fish and a redirection elsewhere.
  if (rest ~ /^[<|]/ && taken ~ /[<>]$/) lost = 1
  skip_blanks()
  read_word()
  return 1
}

# Returns a command's words, each followed by SEPARATOR, without assignments and redirections.
function read_command(    words, word) {
  for (skip_blanks(); !lost; skip_blanks()) {
    if (skip_redirection()) continue
    # zsh has taken out the comments already.
    if (shell != "zsh") take("#[^\n]*")
    if (rest ~ /^([\n;&|)]|$)/) break
    if ((words == "" || length(rest) == next_alias_at) && expand_alias()) continue
    if (words == "" && skip_prefix()) continue
    if (words == "" && rest ~ /^[({]/) lost = 1
    word = read_word()
    if (words == "" && word ~ KEYWORD) lost = 1
    gsub(/\n/, UNKNOWN, word)
    words = words word SEPARATOR
  }
  sub("^command" SEPARATOR, "", words)
  return words
}

# Returns what joins the next command to the last one: ";", "&&", "||" or "|".
function read_joint(    operator) {
  if (take("&&|[|][|]")) operator = taken
  else if (take("[|]&?|&[|]")) operator = "|"
  else if (take("[;\n]") || rest == "") operator = ";"
  else lost = 1
  take("[ \t\n]+")
  if (shell == "fish" && operator == ";" && take("(and|or) ")) return taken == "and " ? "&&" : "||"
  return operator
}

# Sets count, and for each N up to it command[N], typed[N] (its text) and joint[N] (what follows it).
# Returns 0 if the line is not understood.
function split_line(line,    before) {
  count = next_alias_at = 0
  split("", alias_end)
  # In fish, a command that a backslash continues goes on past a comment too.
  lost = length(line) > MAX_LINE || line ~ /[\035-\037]/ || (shell == "fish" && line ~ /\\\n.*#/)
  rest = line
  take("[ \t\n]+")
  # A line that is all one subshell is read as its inside.
  if (shell != "fish" && rest ~ /[)][ \t\n]*$/ && take("[(][ \t\n]*")) sub(/[)][ \t\n]*$/, "", rest)
  while (!lost && rest != "") {
    before = rest
    command[++count] = read_command()
    typed[count] = substr(before, 1, length(before) - length(rest))
    joint[count] = read_joint()
  }
  return !lost && count > 0
}
