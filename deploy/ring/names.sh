# shellcheck shell=sh
# name_command WORD... sets $belfry_name to the program that the words run, and never to an argument.
name_command() {
  belfry_name=
  valued=
  while [ $# -gt 0 ]; do
    word=${1#[\\(]}
    shift
    case $word in
      *=*[\"\']) continue ;;
      # The rest of a quoted value cannot be told from a command.
      *=*[\"\'\`\(\\]*) return ;;
      -[ce] | -[a-z][ce] | --eval) [ -z "$belfry_name" ] || return ;;
    esac
    case $word in
      -?) case $valued in *"${word#-}"*) [ $# = 0 ] || shift ;; esac && continue ;;
      -* | *=* | [0-9]*[0-9smhd] | [0-9] | '' | '{' | '!') continue ;;
    esac
    case ${word##*/} in
      cd) while [ $# -gt 0 ] && case $1 in '&&' | *\;) shift && false ;; esac; do shift; done ;;
      sudo | doas) valued=ugpCDhRTUrt ;;
      env) valued=uC ;;
      nice | ionice | timeout | stdbuf | time) valued=ncskioef ;;
      nohup | command | exec | builtin | noglob | setsid) valued= ;;
      sh | bash | dash | zsh | python | python[23]* | perl | ruby | node | php | lua) belfry_name=${word##*/} valued=WXIro ;;
      *)
        word=${word%%[\;\&\|\<\>\)]*}
        word=${word%[\"\']}
        word=${word#[\"\']}
        belfry_name=${word##*/}
        return
        ;;
    esac
  done
}
