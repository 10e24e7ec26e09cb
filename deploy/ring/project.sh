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

# find_repository WORKTREE sets $repository to the name of the one that a git worktree belongs to. It
# only reads the path in the worktree's .git, and opens nothing that the path names.
find_repository() {
  # shellcheck disable=SC3067 # Every sh of Linux has -O.
  [ -f "$1/.git" ] && [ ! -h "$1/.git" ] && [ -O "$1/.git" ] || return
  repository=$(head -c 4096 "$1/.git" | sed -n '1s|^gitdir: \(.*\)/worktrees/[^/]*$|\1|p')
  [ -n "$repository" ] || return
  above=$1
  while [ "$repository" != "${repository#../}" ]; do
    repository=${repository#../} above=${above%/*}
  done
  case $repository in /*) ;; *) repository=$above/$repository ;; esac
  # Git's files are in a hidden directory of the repository, or else in a bare NAME.git.
  case ${repository##*/} in .*) repository=${repository%/*} ;; esac
  repository=${repository##*/} repository=${repository%.git}
  [ -n "$repository" ]
}

# name_project DIRECTORY sets $project_name as ProjectFinder.java would, such as belfry@fix-login.
name_project() {
  find_project "$1"
  project_name=${project##*/}
  if find_repository "$project" && [ "$repository" != "$project_name" ]; then
    project_name=$repository@$project_name
  fi
}
