# Usage: sh manual-step.sh STATE COMMAND. Runs COMMAND as the next line of one long shell session.
# shellcheck shell=sh disable=SC1090
. "$1"
cd "${SESSION_FOLDER:-.}" || exit
eval "$2" || exit
export SESSION_FOLDER="$PWD"
export -p >"$1"
