# Reads a JSON object, in lines that may be cut anywhere, and notes its top level and three of its
# members. What is inside a string or another nested value can thus never pass for a key.
#
#   text_of[KEY]      the start of its string, or of the first string in its list
#   is_true[KEY]      its value is true
#   objects_in[KEY]   how many objects have begun in its value
#   is_whole          the object was closed
#
# The KEY of a member of such an object is like background_tasks.1.id.

# The coding agent waits until we have read all that it writes. So we only store the lines, up to
# 64 MB of them, and do the slow work once it has finished.
{ stored[++stored_count] = $0 }
stored_count == 16000 { read_stored() }
END { read_stored() }

function read_stored(    n) {
  for (n = 1; n <= stored_count && !is_whole; n++) read_line(cut_escape stored[n])
  stored_count = 0
}

function read_line(line,    parts, count, i) {
  # With these two escapes out of the way, each quote opens or closes a string.
  gsub(/\\\\/, "\001", line)
  gsub(/\\"/, "\002", line)
  cut_escape = sub(/\\$/, "", line) ? "\\" : ""
  count = split(line, parts, "\"")
  for (i = 1; i <= count && !is_whole; i++) {
    if (i > 1 && in_string) close_string()
    else if (i > 1) open_string()
    if (!in_string) read_between_strings(parts[i])
    else if (role != "" && length(text) < 4096) text = text parts[i]
  }
}

function read_between_strings(part) {
  if (after_key && length(gap) < 3) {
    gsub(/[ \t\r]/, "", part)
    gap = gap part
    if (gap ~ /^:t/) is_true[key] = 1
  }
  opened = gsub(/[{]/, "", part)
  objects_in[top] += opened
  depth += opened + gsub(/[[]/, "", part)
  closed = gsub(/[]}]/, "", part)
  depth -= closed
  is_whole = closed && depth == 0
}

function open_string() {
  if (after_key && (gap == ":" || gap == ":[")) role = "value"
  else if (depth == 1 || top ~ /^(background_tasks|session_crons|details)$/) role = "key"
  else role = ""
  in_string = 1
  after_key = 0
  text = gap = ""
}

function close_string() {
  in_string = 0
  after_key = role == "key"
  if (role == "key" && depth == 1) key = top = text
  if (role == "key" && depth > 1) key = top "." objects_in[top] "." text
  if (role == "value") text_of[key] = text
}

# The bytes of a path; empty if it holds a control character.
function decode_path(rest,    path, code) {
  gsub(/\\\//, "/", rest)
  while (match(rest, /\\u..../)) {
    path = path substr(rest, 1, RSTART - 1)
    code = hex(substr(rest, RSTART + 2, 4))
    rest = substr(rest, RSTART + 6)
    if (code >= 55296 && code < 56320) {
      # The first half of a surrogate pair.
      code = 65536 + (code - 55296) * 1024 + hex(substr(rest, 3, 4)) - 56320
      rest = substr(rest, 7)
    }
    if (code < 32) return ""
    path = path (code == 92 ? "\001" : utf8(code))
  }
  path = path rest
  if (index(path, "\\")) return ""
  gsub(/\002/, "\"", path)
  gsub(/\001/, "\\", path)
  return path
}

function hex(digits,    number, at) {
  for (at = 1; at <= 4; at++) number = number * 16 + index("123456789abcdef", tolower(substr(digits, at, 1)))
  return number
}

function utf8(code,    bytes, room) {
  if (code < 128) return sprintf("%c", code)
  # Each further byte takes six bits, and leaves room for one bit less in the first.
  for (room = 64; code >= room; room /= 2) {
    bytes = sprintf("%c", 128 + code % 64) bytes
    code = int(code / 64)
  }
  return sprintf("%c", 256 - 2 * room + code) bytes
}
