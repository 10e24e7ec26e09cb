# Reads one word of a command line from the front of $rest, as $dialect would: bash, zsh, fish, or
# "any" where the shell is not known. Nothing is evaluated. Each function fails on text that it
# cannot be sure of, since a misread quote would turn an argument into a command.

# take_until PATTERN moves the text before the first match from $rest to $run.
take_until() {
  # shellcheck disable=SC2295 # It is a pattern.
  run=${rest%%$1*}
  rest=${rest#"$run"}
}

take_character() {
  character=${rest%"${rest#?}"}
  rest=${rest#?}
  [ -n "$character" ]
}

# read_single_quotes ESCAPES reads past the closing quote, and leaves the text in $quoted. ESCAPES
# is "fish" or "$" if a backslash can hide a quote.
read_single_quotes() {
  quoted=
  while take_until "['\\\\]" && quoted=$quoted$run && take_character; do
    [ "$character" != \' ] || return 0
    case $1:$rest in
      any:\'*) return 1 ;;
      fish:[\'\\]* | \$:?*) take_character ;;
    esac
    quoted=$quoted$character
  done
  return 1
}

# After <<, notes the word that will end the here-document.
note_here_document() {
  rest=${rest#-}
  take_until "[! $tab]"
  take_until "[ $tab$newline;&|<>()]"
  case $run in \'*\' | \"*\") run=${run#?} run=${run%?} ;; *) run=${run#\\} ;; esac
  case $run in '' | *[\'\"\\\$\`]*) return 1 ;; esac
  delimiters="$delimiters$run "
}

# After a newline, skips the bodies of the here-documents that were noted.
skip_here_documents() {
  while [ -n "$delimiters" ] && [ -n "$rest" ]; do
    take_until "$newline"
    rest=${rest#?}
    case $run in
      *\\ | "$tab"*"${delimiters%% *}") return 1 ;;
      "${delimiters%% *}") delimiters=${delimiters#* } ;;
    esac
  done
}

# skip_nested CLOSER skips past the end of a substitution or a bracket. $open holds the closers that
# are awaited, innermost first, with "a" for a parenthesis of arithmetic.
skip_nested() {
  open=$1
  while [ -n "$open" ]; do
    take_until "[][(){}<#'\"\`\$\\\\$newline]"
    # The patterns of a case have unmatched parentheses.
    case "$open: $run" in \)*[\ \;\&\|"$tab"]case[\ "$tab"]*) return 1 ;; esac
    take_character || return
    case ${open%"${open#?}"}$character$rest in
      ?\\*) rest=${rest#?} ;;
      '``'* | '""'* | '))'* | 'a)'* | '}}'* | ']]'*) open=${open#?} ;;
      \`*) ;;
      ?\`*) [ "$dialect" = fish ] || open=\`$open ;;
      ?'$(('*) open=aa$open rest=${rest#??} ;;
      ?'$('*) open=\)$open rest=${rest#?} ;;
      ?'${'*) open=\}$open rest=${rest#?} ;;
      \"*) ;;
      ?\$\'*) rest=${rest#?} && read_single_quotes \$ || return ;;
      ?\'*) read_single_quotes "$dialect" || return ;;
      ?\"*) open=\"$open ;;
      'a('*) open=a$open ;;
      ')('* | ']['* | '}{'*) open=${open%"${open#?}"}$open ;;
      ')<<<'*) rest=${rest#??} ;;
      ')<<'*) rest=${rest#?} && note_here_document || return ;;
      ")$newline"*) skip_here_documents || return ;;
      ')#'*) case " $run" in *[\ \;\&\|"$tab"]) return 1 ;; esac ;;
    esac
  done
}

# read_expansion MARK reads what follows a $, and puts the mark in its place.
read_expansion() {
  mark=$1
  case $rest in
    HOME/*) rest=${rest#HOME} mark=${HOME-} ;;
    '{HOME}/'*) rest=${rest#??????} mark=${HOME-} ;;
    '(('*) rest=${rest#??} && skip_nested aa || return ;;
    \(*) rest=${rest#?} && skip_nested \) || return ;;
    \[*) rest=${rest#?} && skip_nested ']' || return ;;
    \{*)
      case ${rest%%\}*} in *[@=]*) mark=$many ;; esac
      rest=${rest#?} && skip_nested \} || return
      ;;
    @*) mark=$many ;;
    \$*) rest=${rest#?} ;;
  esac
  word=$word$mark
}

read_double_quotes() {
  while take_until "[\"\`\$\\\\]" && word=$word$run && take_character; do
    case $dialect:$character in
      *\") return 0 ;;
      *\\) take_character && word=$word$character ;;
      *\$) read_expansion "$unknown" ;;
      fish:\`) word=$word$character ;;
      *) skip_nested \` && word=$word$unknown ;;
    esac || return
  done
  return 1
}

# Sets $word, without its quotes, and $bare to as much of its start as had no quote or expansion.
read_word() {
  word=
  case $rest in \~/*) word=${HOME-} rest=${rest#?} ;; esac
  special="[[ $tab$newline;&|<>(){'\"\`\$\\\\*?]"
  # shellcheck disable=SC2295 # It is a pattern.
  bare=${rest%%$special*}
  while take_until "$special" && word=$word$run && [ -n "$rest" ]; do
    case $dialect:$rest in
      # In fish, an & inside a word is a letter like any other.
      fish:\&[!\ \;\&\|\<\>"$tab$newline"]* | any:\&[!\ \;\&\|\<\>"$tab$newline"]*) ;;
      "$dialect":[\<\>]\(*) rest=${rest#?} ;;
      "$dialect":[\ \;\&\|\<\>\)"$tab$newline"]*) return 0 ;;
    esac
    take_character
    case $dialect:$character$rest in
      "$dialect:\\$newline"*) rest=${rest#?} ;;
      "$dialect":\\*) take_character && word=$word$character ;;
      "$dialect":\'*) read_single_quotes "$dialect" && word=$word$quoted ;;
      "$dialect":\"*) read_double_quotes ;;
      "$dialect":\$\'*) rest=${rest#?} && read_single_quotes \$ && word=$word$unknown ;;
      "$dialect":\$*) read_expansion "$many" ;;
      "$dialect:(("*) rest=${rest#?} && skip_nested aa && word=$word$many ;;
      "$dialect":\(*) skip_nested \) && word=$word$many ;;
      "$dialect":\[*) if [ "${word#\[}" ]; then skip_nested ']' && word=$word$many; else word=$word\[; fi ;;
      fish:\{* | any:\{[!\ ]*) skip_nested \} && word=$word$many ;;
      fish:\`* | "$dialect":\&*) word=$word$character ;;
      "$dialect":\`*) skip_nested \` && word=$word$many ;;
      *) word=$word$many ;;
    esac || return
  done
  return 0
}
