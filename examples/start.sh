# shellcheck shell=bash disable=SC2154  # The example that sources this file sets `here`.
# How an example starts: it finds the program, and moves to the folder for its files.

# In order: $SHIELDSYNTH, this checkout's build, the PATH.
program=${SHIELDSYNTH:-$here/../../build/shieldsynth}
[[ -n ${SHIELDSYNTH:-} || -x $program ]] || program=shieldsynth
if ! program=$(command -v "$program"); then
  echo "There is no shieldsynth. Build it with scripts/run, or name it in \$SHIELDSYNTH." >&2
  exit 2
fi
[[ $program == /* ]] || program=$PWD/$program
shieldsynth() { "$program" "$@"; }

folder=${1:-$here/../../build/examples/$(basename "$here")}
mkdir -p "$folder"
cd "$folder" || exit 2
