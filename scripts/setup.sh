# shellcheck shell=bash disable=SC2034  # The scripts that source this file use the lists.
# What the scripts share: the packages that each needs, installing them, and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SHIELDSYNTH_BUILD_DIR:-$root/build}

build_packages=(
  g++ cmake ninja-build libcli11-dev libfmt-dev nlohmann-json3-dev robin-map-dev
  libbdd-dev libcadical-dev libgeographiclib-dev libpugixml-dev libutf8proc-dev
)
test_packages=(
  catch2 iverilog verilator yosys berkeley-abc make clang gcc-arm-none-eabi graphviz gtkwave
  ghdl pybind11-dev python3-dev
  python3 python3-jsonschema python3-junitparser parallel dpkg-dev file cppcheck mypy flake8
)
# Ubuntu's Chromium is a snap, which apt cannot set up everywhere.
if grep -qsx 'ID=debian' /etc/os-release; then
  test_packages+=(chromium chromium-driver python3-selenium)
fi
lint_packages=(git clang-format clang-tidy mypy flake8 shellcheck eslint mandoc)

say() { printf '%s\n' "$*" >&2; }

# Installs those of the named Debian packages that are missing. Elsewhere it names them.
install_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    say "This system has no apt, so nothing is installed. It needs what Debian calls: $*"
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "Run this as root first: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  say "Installing with apt-get: ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq
    -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0)
  "${apt[@]}" update </dev/null >&2 || say "Going on with the package lists as they are."
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2
}

# conda_environment NAME PACKAGE...: prints the folder of an environment with these packages from
# conda-forge, and makes it if need be.
conda_environment() {
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/shieldsynth/$1
  shift
  if [[ $(cat "$folder/.packages" 2>/dev/null) != "$*" ]]; then
    say "Installing from conda-forge into $folder: $*"
    micromamba create -q -y -p "$folder" --override-channels -c conda-forge "$@" </dev/null >&2 ||
      return
    echo "$*" >"$folder/.packages"
  fi
  echo "$folder"
}

# configure FOLDER [CMAKE_OPTION...]: a new folder compiles each target as one unit, which is
# several times quicker from scratch. An existing folder keeps its generator and that setting.
configure() {
  local folder=$1 fresh=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]]; then
    fresh=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)
    if command -v ninja >/dev/null; then fresh+=(-G Ninja); fi
  fi
  cmake -S "$root" -B "$folder" --log-level=WARNING "${fresh[@]}" "$@" >&2
}

processors() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# compile FOLDER [TARGET]
compile() { cmake --build "$1" --parallel "$(processors)" --target "${2:-all}" >&2; }
