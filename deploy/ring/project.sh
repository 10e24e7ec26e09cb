# find_project DIRECTORY sets $project to the top of the repository that it is in, or else to itself.
# The search ends below the home directory, whose own repository holds only dotfiles.
find_project() {
  project=$1 above=$1
  home=${HOME:-$(getent passwd "$(id -u)" | cut -d: -f6)}
  # shellcheck disable=SC3013 # Every sh of Linux has -ef.
  while [ "$above" != "${above%/*}" ] && ! [ "$above" -ef "$home" ]; do
    for mark in .git .hg .jj .svn .bzr .sl .pijul .fslckout _darcs; do
      [ ! -e "$above/$mark" ] || { project=$above && break 2; }
    done
    above=${above%/*}
  done
  [ "$project" = / ] || project=${project%/}
}
