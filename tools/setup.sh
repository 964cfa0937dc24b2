# Shared by tools/run, tools/test and .ci/run: the Debian packages that each needs, and the build.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build ccache pkg-config libxml2-dev zlib1g-dev libicu-dev
  libfmt-dev nlohmann-json3-dev libboost-program-options-dev libxslt1-dev libgmp-dev)
test_packages=(clang libclang-rt-14-dev mold libgtest-dev librapidcheck-dev libxerces-c-dev
  python3 git file dpkg-dev zsh chromium groff-base libxml2-utils mona z3 spin)

is_debian_12() {
  grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release
}

# Installs those of the packages that are missing. On other systems it leaves that to the user.
install_packages() {
  needed_packages+=("$@")
  is_debian_12 || return 0
  local package missing=() elevate=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || elevate=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${elevate[@]}" apt-get update -qq >&2 &&
    "${elevate[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 && return
  echo "Could not install the packages. As root, run: apt-get install ${missing[*]}" >&2
  exit 2
}

# configure PRESET [CMAKE_OPTION...]
configure() {
  local output
  output=$(cmake -S "$root" --preset "$@" 2>&1) && return
  echo "$output" >&2
  echo "Configuring failed. Install your system's equivalents of these Debian packages:" \
    "${needed_packages[*]}" >&2
  rm -f "$root/build/$1/build.ninja"
  exit 2
}

# build PRESET [TARGET...]: silent if there is nothing to do.
build() {
  local folder=$root/build/$1
  shift
  ninja -C "$folder" -j "$(nproc 2>/dev/null || echo 2)" "$@" |
    { grep --line-buffered -vE '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2 || exit 2
}
