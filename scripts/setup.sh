# shellcheck shell=bash
# Sourced by the other scripts: installs missing packages, and builds Poise.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${POISE_BUILD_DIR:-$root/build}

# Debian 12's names, by purpose.
declare -A packages=(
  [build]="g++ cmake make ninja-build pkg-config trilinos-all-dev libopenmpi-dev openmpi-bin
    libhdf5-openmpi-dev libboost-dev libboost-program-options-dev nlohmann-json3-dev
    libfftw3-dev liblapack-dev libarpack2-dev zlib1g-dev"
  [plot]="python3 python3-h5py python3-matplotlib python3-numpy"
  [test]="doctest-dev python3-pytest python3-jsonschema python3-scipy"
  [ci]="dpkg-dev file git clang-format clang-tidy-22 flake8 mypy shellcheck python3-paraview
    python3-yt chromium ffmpeg"
  [gcc11]="g++-11"
  [clang]="clang libclang-rt-dev"
  [aarch64]="g++-aarch64-linux-gnu"
)

apt_install() {
  local as_root=()
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends "$@" >&2
}

# require_packages PURPOSE...: installs what is missing, but only as root or after asking.
require_packages() {
  if [ -n "${POISE_SKIP_PACKAGES:-}" ] || ! command -v dpkg-query >/dev/null; then
    return 0
  fi
  local purpose package answer missing=()
  for purpose in "$@"; do
    for package in ${packages[$purpose]}; do
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
        missing+=("$package")
    done
  done
  if [ ${#missing[@]} -eq 0 ]; then
    return 0
  fi
  if [ "$(id -u)" -ne 0 ]; then
    answer=n
    if [ -t 0 ] && command -v sudo >/dev/null; then
      read -r -p "Poise needs ${missing[*]}. Install them with sudo? [y/N] " answer || true
    fi
    if [[ $answer != [yY]* ]]; then
      echo "Some packages are missing. Install them with this line, and try again:" >&2
      echo "  sudo apt-get update && sudo apt-get install --no-install-recommends ${missing[*]}" >&2
      echo "If you have them from elsewhere, set POISE_SKIP_PACKAGES=1." >&2
      exit 1
    fi
  fi
  apt_install "${missing[@]}"
}

# One job a core, unless memory is short: Trilinos's headers take up to 2 GB a job.
job_count() {
  local cores by_memory
  cores=$(nproc)
  by_memory=$(awk '/^MemTotal/ {print int($2 / 1900000)}' /proc/meminfo)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((by_memory < 1 ? 1 : by_memory < cores ? by_memory : cores))}"
}

# build_poise TARGET [CMAKE_OPTION]...: configures and builds in $build.
build_poise() {
  local target=$1 first_time=()
  shift
  if [ ! -f "$build/CMakeCache.txt" ] && command -v ninja >/dev/null; then
    first_time=(-G Ninja)
  fi
  cmake -S "$root" -B "$build" "${first_time[@]}" "$@" >&2
  cmake --build "$build" --target "$target" --parallel "$(job_count)" >&2
}
