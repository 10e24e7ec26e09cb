# shellcheck shell=sh
# What the deploy commands share: the Debian packages that they need, and the build.

run_packages='libxcb1 libx11-6 libpulse0 libasound2 libsndfile1 libaudiofile1 libsoxr0 libmpg123-0 libdbus-1-3 curl'
demo_packages='xvfb xterm xfonts-base x11-utils x11-xkb-utils sox tmux'
sound_packages='pulseaudio pulseaudio-utils pipewire pipewire-pulse wireplumber
  libpipewire-0.3-modules-x11 libcanberra-pulse dbus-daemon dbus-session-bus-common iproute2'
test_packages="$demo_packages $sound_packages libasound2-plugins libsox-fmt-mp3 opus-tools
  x11-xserver-utils xinput xdotool twm openbox shellcheck mandoc
  openssh-client openssh-server busybox socat libesd-java xserver-xephyr nxagent xauth
  tigervnc-standalone-server tigervnc-viewer xpra python3-pil python3-gi-cairo
  libxi6 git lintian systemd desktop-file-utils zsh fish direnv less libvte-2.91-common
  sway wtype weston gnome-shell gnome-terminal konsole foot xwayland kitty alacritty libgl1-mesa-dri fonts-dejavu-core
  ffmpeg lame metacity libglib2.0-bin gsettings-desktop-schemas xsettingsd sound-theme-freedesktop
  rxvt-unicode lxterminal screen nodejs node-typescript openssl espeak-ng dunst i3blocks sudo dbus-bin libavahi-core7 libavahi-client3 libdaemon0 libgdbm6"
browser_packages='chromium chromium-driver firefox-esr'
export run_packages demo_packages test_packages browser_packages

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named packages that are missing.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian. Make sure that you have the equivalents of:" "$@" >&2
    return
  fi
  missing=
  for package; do
    # Newer releases renamed some libraries with a t64 suffix.
    dpkg-query -W -f '${Status}\n' "$package" "${package}t64" 2>/dev/null | grep -q 'ok installed' ||
      missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  echo "Installing$missing" >&2
  as_root apt-get -qq update
  # shellcheck disable=SC2086 # One word for each package.
  as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends $missing >/dev/null
}

# Installs a JDK, Maven, the run-time libraries and any packages named.
prepare() {
  build_packages='binutils xz-utils'
  command -v mvn >/dev/null || build_packages="maven $build_packages"
  "${JAVA_HOME:+$JAVA_HOME/bin/}javac" --release 17 -version >/dev/null 2>&1 ||
    build_packages="default-jdk-headless $build_packages"
  # shellcheck disable=SC2086
  install_packages $build_packages $run_packages "$@"
}

# Installing Avahi would start it on this machine's network, so it is only unpacked, for the tests
# to run in network namespaces of their own.
unpack_avahi() {
  avahi=${XDG_CACHE_HOME:-$HOME/.cache}/belfry-avahi
  export PATH="$PATH:$avahi/usr/sbin:$avahi/usr/bin"
  [ ! -x "$avahi/usr/bin/avahi-publish" ] && command -v apt-get >/dev/null || return 0
  mkdir -p "$avahi"
  (
    cd "$avahi" || exit
    apt-get -qq download avahi-daemon avahi-utils 2>/dev/null ||
      { as_root apt-get -qq update && apt-get -qq download avahi-daemon avahi-utils; } || exit
    for package in ./*.deb; do dpkg-deb -x "$package" . && rm "$package"; done
  )
}

# install_from_conda DIRECTORY PACKAGE..., where each package has a program of its own name.
install_from_conda() {
  directory=$1
  shift
  missing=
  for package; do [ -x "$directory/bin/${package%=*}" ] || missing=yes; done
  [ -n "$missing" ] || return 0
  conda=$(command -v micromamba || command -v mamba || command -v conda) || {
    echo "deploy/test --all needs $* from conda-forge; install micromamba, mamba or conda." >&2
    return 1
  }
  "$conda" create -q -y -p "$directory" --override-channels -c conda-forge "$@"
}

# Test programs that Debian lacks. PulseAudio 14 is the last that speaks EsounD. starship goes on the
# PATH, so it is kept apart.
install_conda_tools() {
  export BELFRY_TEST_TOOLS="${BELFRY_TEST_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/belfry-test-tools}"
  export BELFRY_SHELL_TOOLS="${BELFRY_SHELL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/belfry-shell-tools}"
  install_from_conda "$BELFRY_TEST_TOOLS" pulseaudio=14.0 grpcurl geckodriver biome=2 zellij=0.43
  install_from_conda "$BELFRY_SHELL_TOOLS" starship
}

# Claude Code and Codex, from their makers' packages. They are not put on the PATH.
install_coding_agents() {
  claude=2.1.358 codex=0.177.3
  export BELFRY_CODING_AGENTS="${XDG_CACHE_HOME:-$HOME/.cache}/belfry-coding-agents/$claude-$codex"
  [ ! -e "$BELFRY_CODING_AGENTS/installed" ] || return 0
  command -v npm >/dev/null || install_packages npm
  mkdir -p "$BELFRY_CODING_AGENTS"
  npm install --prefix "$BELFRY_CODING_AGENTS" --ignore-scripts --no-audit --no-fund --loglevel error \
    "@anthropic-ai/claude-code@$claude" "@openai/codex@$codex" || return
  # The first package's install script would only put this program in place.
  ln -sf "$BELFRY_CODING_AGENTS"/node_modules/@anthropic-ai/claude-code-linux-*64/claude \
    "$BELFRY_CODING_AGENTS/node_modules/.bin/claude" && : >"$BELFRY_CODING_AGENTS/installed"
}

# Makes Debian 12 and Debian 13 systems, with and without desktops, once, for the tests to boot.
make_roots() {
  export BELFRY_ROOTS="${XDG_CACHE_HOME:-$HOME/.cache}/belfry-roots"
  install_packages mmdebstrap systemd-container debian-archive-keyring
  for suite in bookworm trixie; do
    as_root deploy/scripts/make-root "$suite" "$BELFRY_ROOTS/$suite" || return
    as_root deploy/scripts/make-desktop-root "$suite" "$BELFRY_ROOTS/$suite-desktop" || return
  done
}
