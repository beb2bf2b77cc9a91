# shellcheck shell=bash disable=SC2154 # The bootstrap sets _dashboard_prompt.
# Usage: bash|zsh prompt-loop.sh SHELL ROUNDS [FLAG...]
# Prints the start and end time of each prompt on a line, and then the last prompt.
shell=$1 rounds=$2
shift 2
eval "$(dashboard shell "$shell" "$@")"
_dashboard_precmd
for ((round = 0; round < rounds; round++)); do
  start=$EPOCHREALTIME
  _dashboard_precmd
  echo "$start $EPOCHREALTIME"
done
printf '%s' "${_dashboard_prompt%%$'\n'*}"
