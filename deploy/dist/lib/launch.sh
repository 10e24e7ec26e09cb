# shellcheck shell=sh
# Starts a Belfry command on a JVM. The launchers source this, with $self set to their real path.

lib=${self:?}
lib=${lib%/*/*}/lib

refuse() {
  echo "${self##*/}: $1" >&2
  exit 1
}

read -r processor loader <"$lib/platform"
[ "$(uname -m)" = "$processor" ] || refuse "this build is for $processor, not $(uname -m); Belfry builds for x86_64 and aarch64"
[ -e "$loader" ] || refuse "Belfry needs glibc, and this system has no $loader"

# Sets $java and $release, and succeeds if that is Java 17 or later, built on glibc.
try_java() {
  [ -x "$1" ] || return
  java=$1
  release=
  [ -r "${java%/*/*}/release" ] || java=$(readlink -e -- "$java")
  if [ -r "${java%/*/*}/release" ]; then
    while read -r line; do
      case $line in IMPLEMENTOR=* | *VERSION* | LIBC=*) release="$release $line" ;; esac
    done <"${java%/*/*}/release"
  else
    release=" JAVA_VERSION=$("$java" -version 2>&1 | sed -n 's/.* version //p')"
  fi
  case $release in
    *'LIBC="musl"'*) false ;;
    *' JAVA_VERSION="1'[7-9]* | *' JAVA_VERSION="'[2-9][0-9]*) ;;
    *) false ;;
  esac
}

find_java() {
  try_java "${lib%/*}/runtime/bin/java" || try_java "${JAVA_HOME:+$JAVA_HOME/bin/java}" || try_java "$(command -v java)" || {
    for installed in /usr/lib/jvm/*/bin/java; do
      ! try_java "$installed" || return 0
    done
    false
  }
}
find_java || refuse "cannot find Java 17 or later, built on glibc; install it, or set JAVA_HOME"

classpath=
for jar in "$lib"/shared/*.jar "$lib"/agent/*.jar "$lib"/soundd/*.jar; do
  [ ! -f "$jar" ] || classpath=${classpath:+$classpath:}$jar
done

# Java reads arguments and file names by the locale, and garbles them in the C locale.
export BELFRY_LC_ALL="${LC_ALL-}" LC_ALL=C.UTF-8 MALLOC_ARENA_MAX=1

# A class-data archive halves the start. It fits one Java build and one class path.
stamp="$classpath $(stat -c %Y "$lib"/shared/belfry-common-*.jar)$release"

fits() {
  [ -r "$1.stamp" ] && IFS= read -r line <"$1.stamp" && [ "$line" = "$stamp" ]
}

# There is an archive for each role: an agent with its own daemon, an agent with a server, the daemon
# and bellctl. All of an archive is resident, so a shared one would cost each role the others' classes.
case ${self##*/} in
  soundd) role=daemon ;;
  bellctl) role=bellctl ;;
  *) role=full ;;
esac

# An agent with a server loads TLS and no daemon. One whose server is named only in a file or a
# resource keeps the other archive, which costs it about 6 MiB and nothing else.
choose_agent_role() {
  for argument; do
    case $argument in -s | -se | -ser | -serv | -serve | -server | --server | *[.*]server:*) role="link" ;; esac
  done
  if [ ! -d "$lib/soundd" ] || [ -e /var/lib/belfry-agent/daemons ]; then role="link"; fi
}

# make_archive FILE. The stamp is written first, so that a failure is not tried again at every start.
# Java crashes on an archive that a power cut has left short, hence the sync.
make_archive() {
  mkdir -p "${1%/*}" && rm -f "$1" && printf '%s\n' "$stamp" >"$1.stamp" &&
    nice "$java" "@$lib/jvm.options" -Xmx256m -cp "$classpath" -Xshare:dump \
      "-XX:SharedClassListFile=$lib/$role.list" "-XX:SharedArchiveFile=$1.$$" && sync "$1.$$" && mv "$1.$$" "$1"
}

# The build's archive if it fits; else the user's own, made in the background for next time.
choose_archive() {
  archive=$lib/$role.jsa
  fits "$archive" || archive=/var/cache/belfry/$role.jsa
  fits "$archive" || {
    archive=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/belfry/$role.jsa
    fits "$archive" || {
      (make_archive "$archive" &) >/dev/null 2>&1 </dev/null
      archive=
    }
  }
  [ -f "$archive" ] || archive=
}

start_java() {
  # shellcheck disable=SC2086 # Each holds several words.
  exec ${detach-} "$java" "@$lib/jvm.options" ${archive:+"-XX:SharedArchiveFile=$archive"} \
    "-Djava.library.path=$lib/native" "-Djna.boot.library.path=$lib/native" \
    -cp "$classpath" ${role_options-} ${BELFRY_JAVA_OPTIONS-} "$@"
}

in_foreground() {
  choose_archive
  start_java "$@"
}

# Exits when the command is ready or has failed. Returns only if it asks to run in the foreground.
in_background() {
  choose_archive
  exec 4>&1 5<&0
  word=$(detach=setsid start_java -Dbelfry.background=true "$@" 3>&1 >&4 <&5 4>&- 5<&- &)
  exec 4>&- 5<&-
  case $word in
    foreground) ;;
    '') echo "${self##*/}: Java ended before the program was ready" >&2 && exit 1 ;;
    *) exit "$word" ;;
  esac
}
