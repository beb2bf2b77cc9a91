# shellcheck shell=bash disable=SC2154 # The bootstrap sets _dashboard_prompt.
# Usage: bash|zsh prompt-loop.sh SHELL ROUNDS [FLAG...]
# Prints a line for each round, with the times before the prompt, after it, and after the code in
# $YARDSTICK. Then prints the last prompt.
shell=$1 rounds=$2 spans=()
shift 2
[[ $shell == bash ]] || zmodload zsh/datetime
eval "$(dashboard shell "$shell" "$@")"
hooks=${PROMPT_COMMAND-$(printf '%s;' "${precmd_functions[@]}")}
eval "draw() { $hooks
}; ${SET_UP-:}; yardstick() { ${YARDSTICK-:}; }"
draw
yardstick
for ((round = 0; round < rounds; round++)); do
  start=$EPOCHREALTIME
  draw
  middle=$EPOCHREALTIME
  yardstick
  spans+=("$start $middle $EPOCHREALTIME")
done
printf '%s\n' "${spans[@]}"
printf '%s' "${_dashboard_prompt%%$'\n'*}${GREETING-}"
