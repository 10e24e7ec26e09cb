# Splits a line into its simple commands. For each N up to $commands it sets:
#   words_N  its words, each followed by $separator, without assignments and redirections
#   joint_N  what joins it to the one before: ; && || or |
#   marks_N  "!" if it is negated, "?" if it is a condition, and "n" if it is inside a compound
# $shapes gets a word for each thing that a shell's DEBUG trap may report wrongly.

add_command() {
  commands=$((commands + 1))
  [ "$depth" = 0 ] || marks=${marks}n
  eval "words_$commands=\$words joint_$commands=\$joint marks_$commands=\$marks"
  words='' joint=';' marks='' started='' closed=''
}

end_command() {
  [ -z "$started" ] || add_command
  [ "$mode" != header ] || mode=
}

# Notes where a list begins, so that an & at its end can take all of it back.
begin_list() {
  [ "$joint" != ';' ] || eval "list_$depth=\$commands"
}

open_compound() {
  begin_list
  [ "$joint" != '|' ] || shapes="$shapes piped"
  depth=$((depth + 1))
  eval "list_$depth=\$commands"
}

close_compound() {
  end_command
  depth=$((depth - 1)) closed=yes
  [ "$depth" -ge 0 ]
}

join_by() {
  end_command
  [ -z "$closed" ] || case $1 in '|') shapes="$shapes piped" ;; *) shapes="$shapes chained" ;; esac
  joint=$1 closed=
}

# A job in the background neither took the time nor set the status, so an empty command replaces it.
put_in_background() {
  end_command
  eval "commands=\${list_$depth:-0}"
  joint=';' shapes="$shapes background"
  add_command
}

# Succeeds if $word is a keyword, and acts on it.
take_keyword() {
  case $dialect in fish) family=fish ;; any) family=any ;; *) family=posix ;; esac
  case $family:$word in
    *:*:*) return 1 ;;
    *:if | *:while | posix:until | any:until)
      # fish closes "else if" with the first if's end.
      [ "$family:$previous" = fish:else ] || open_compound
      marks=$marks\?
      ;;
    *:for | posix:select | fish:switch) open_compound && mode=header ;;
    fish:case | posix:in) mode=header ;;
    *:case) open_compound && mode=subject ;;
    fish:begin | any:begin) open_compound ;;
    fish:end | any:end | posix:fi | any:fi | posix:done | any:done | posix:esac | posix:\} | any:\}) close_compound || doubt=yes ;;
    posix:elif | any:elif) marks=$marks\? ;;
    *:else | posix:then | any:then | posix:do | any:do | *:time) ;;
    *:! | fish:not | any:not) marks=$marks! ;;
    fish:and | any:and) join_by '&&' ;;
    fish:or | any:or) join_by '||' ;;
    *:function | *:coproc | *:foreach | *:repeat | *:always) doubt=yes ;;
    *) [ "$previous:$word" = time:-p ] ;;
  esac
}

# Succeeds if $word is an alias, and puts its text back on the line. An alias is not expanded
# within its own text, which ends where the line is down to $alias_end characters.
take_alias() {
  [ "${#rest}" -ge "$alias_end" ] || expanding=
  case $expanding in *" $word "*) return 1 ;; esac
  case $aliases in *"$separator$word="*) ;; *) return 1 ;; esac
  [ -n "$expanding" ] || alias_end=${#rest}
  expanding="$expanding $word " alias_text=${aliases#*"$separator$word="}
  rest=${alias_text%%"$separator"*}$rest
}

take_word() {
  case $mode:$word in
    subject:in) mode=pattern ;;
    pattern:esac) mode= && close_compound ;;
    test:\]\]) [ "$word" != "$bare" ] || mode= ;;
    :*)
      if [ -z "$words" ]; then
        [ -z "$started" ] && [ "$word" = "$bare" ] && take_keyword && return
        [ -n "$started" ] || begin_list
        case ${bare%%=*} in
          "$bare" | '' | *[!A-Za-z0-9_+]*) ;;
          *) started=yes && return ;;
        esac
        [ "$word" = "$bare" ] && take_alias && return
        [ "$word" != '[[' ] || mode='test'
      fi
      started=yes words=$words$word$separator
      ;;
  esac
}

# Reads past a redirection's operator and its word.
skip_redirection() {
  take_until '[!<>&|!?]'
  case $run in
    '<<') note_here_document ;;
    *) take_until "[! $tab]" && read_word ;;
  esac
}

# Reads one operator or word from the front of $rest.
read_token() {
  case $mode:$rest in
    "$mode:\\$newline"*) rest=${rest#??} ;;
    test:[\&\|\<\>\(\)]* | pattern:[\(\|]*) rest=${rest#?} ;;
    pattern:\)*) mode='' rest=${rest#?} ;;
    "$mode:$newline"*) rest=${rest#?} && end_command && skip_here_documents ;;
    :\;[\;\&\|]*)
      end_command
      take_until '[!;&|]'
      [ "$dialect" = fish ] || mode=pattern
      ;;
    "$mode:;"*) rest=${rest#?} && end_command ;;
    "$mode:&&"*) rest=${rest#??} && join_by '&&' ;;
    "$mode:||"*) rest=${rest#??} && join_by '||' ;;
    "$mode:|&"*) rest=${rest#??} && join_by '|' ;;
    "$mode:|"*) rest=${rest#?} && join_by '|' ;;
    "$mode:&|"* | "$mode:&!"*) rest=${rest#??} && if [ "$dialect" = zsh ]; then put_in_background; else join_by '|'; fi ;;
    "$mode":[\<\>]\(*) read_word && take_word ;;
    "$mode:>|"*) if [ "$dialect" = fish ]; then rest=${rest#?}; else skip_redirection; fi ;;
    "$mode":[\<\>]* | "$mode:&>"*) skip_redirection ;;
    "$mode:&"*) rest=${rest#?} && put_in_background ;;
    "$mode:)"*) rest=${rest#?} && close_compound ;;
    *)
      # A function's definition runs nothing.
      case ${rest#"${rest%%[!A-Za-z0-9_.:-]*}"} in '()'*) return 1 ;; esac
      case $dialect:$mode$started:$rest in
        zsh:"$mode$started":\#*) ;;
        "$dialect:$mode$started:#"*) take_until "$newline" && return ;;
        fish:* | "$dialect::(("*) ;;
        "$dialect::("*) rest=${rest#?} shapes="$shapes subshell" && open_compound && return ;;
        "$dialect::{"[\ "$tab$newline"]*) rest=${rest#?} && open_compound && return ;;
      esac
      read_word || return
      # Digits before a redirection are its file descriptor.
      case $rest in [\<\>]*) case $word in *[!0-9]*) ;; *) return 0 ;; esac ;; esac
      take_word
      previous=$word
      ;;
  esac
}

# split_line TEXT fails, and leaves no commands, if the text is beyond it.
split_line() {
  rest=$1 commands=0 depth=0 joint=';' alias_end=0 tokens=0
  words='' marks='' started='' closed='' mode='' shapes='' previous='' delimiters='' expanding='' doubt=''
  case $rest in *["$unknown$many$separator"]*) doubt=yes ;; esac
  # In fish, a command that is continued with a backslash goes on past a comment too.
  case $dialect:$rest in bash:* | zsh:*) ;; *"\\$newline"*\#*) doubt=yes ;; esac
  [ "${#rest}" -le 8192 ] || doubt=yes
  while [ -z "$doubt" ] && take_until "[! $tab]" && [ -n "$rest" ]; do
    tokens=$((tokens + 1))
    read_token && [ "$tokens" -lt 2000 ] || doubt=yes
  done
  end_command
  [ -z "$doubt" ] || commands=0
  [ -z "$doubt" ]
}
