# shellcheck shell=bash disable=SC2154 # The bootstrap sets _dashboard_prompt.
# Usage: bash|zsh prompt-loop.sh SHELL ROUNDS [FLAG...]
# Prints the start and end time of each prompt on a line, and then the last prompt.
shell=$1 rounds=$2 spans=()
shift 2
eval "$(dashboard shell "$shell" "$@")"
_dashboard_precmd
for ((round = 0; round < rounds; round++)); do
  start=$EPOCHREALTIME
  _dashboard_precmd
  spans+=("$start $EPOCHREALTIME")
done
printf '%s\n' "${spans[@]}"
printf '%s' "${_dashboard_prompt%%$'\n'*}"
