# shellcheck shell=sh
# Starts a Belfry command on a JVM. The launchers source this, with $self set to their real path.

lib=${self:?}
lib=${lib%/*/*}/lib

java=${JAVA_HOME:+$JAVA_HOME/bin/java}
[ -x "$java" ] || java=$(command -v java) || {
  echo "${self##*/}: cannot find Java; install a runtime of version 17 or later, or set JAVA_HOME" >&2
  exit 1
}

classpath=
for jar in "$lib"/shared/*.jar "$lib"/agent/*.jar "$lib"/soundd/*.jar; do
  [ ! -f "$jar" ] || classpath=${classpath:+$classpath:}$jar
done

# Java reads arguments and file names by the locale, and garbles them in the C locale.
export BELFRY_LC_ALL="${LC_ALL-}" LC_ALL=C.UTF-8

in_foreground() {
  # shellcheck disable=SC2086 # BELFRY_JAVA_OPTIONS holds several words.
  exec ${detach-} "$java" "@$lib/jvm.options" -cp "$classpath" ${BELFRY_JAVA_OPTIONS-} "$@"
}

# Exits when the command is ready or has failed. Returns only if it asks to run in the foreground.
in_background() {
  exec 4>&1 5<&0
  word=$(detach=setsid in_foreground -Dbelfry.background=true "$@" 3>&1 >&4 <&5 4>&- 5<&- &)
  exec 4>&- 5<&-
  case $word in
    foreground) ;;
    '') echo "${self##*/}: Java ended before the program was ready" >&2 && exit 1 ;;
    *) exit "$word" ;;
  esac
}
