# shellcheck shell=sh
# What the tests of belfry-ring's hooks run beside them. Source it after setup.sh.

install_shell_packages() {
  install_packages zsh fish direnv less libvte-2.91-common
}

# Debian 12 has no starship.
install_starship() {
  export BELFRY_SHELL_TOOLS="${BELFRY_SHELL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/belfry-shell-tools}"
  [ ! -x "$BELFRY_SHELL_TOOLS/bin/starship" ] || return 0
  conda=$(command -v micromamba || command -v mamba || command -v conda) || {
    echo "deploy/test --all needs starship from conda-forge; install micromamba, mamba or conda." >&2
    return 1
  }
  "$conda" create -q -y -p "$BELFRY_SHELL_TOOLS" --override-channels -c conda-forge starship
}
