# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.
# What the prompt and --env both need of bash. All of it works in bash 3.2.

# Sets _dashboard_folder to the current folder with links resolved. Only cd can do that unforked.
_dashboard_resolve_folder() {
  [[ $PWD == /* && $PWD -ef . ]] || return 1
  [[ $PWD == "$_dashboard_resolved" && $_dashboard_folder -ef . && ! -L $_dashboard_folder ]] &&
    return 0
  local logical=$PWD OLDPWD
  builtin cd -P . 2>/dev/null || return 1
  _dashboard_folder=$PWD
  builtin cd -L -- "$logical" && _dashboard_resolved=$logical
}

# _dashboard_add_hook FUNCTION [first]: calls it before each prompt. PROMPT_COMMAND names it through
# an array, which is never exported, so a child shell that inherits the text finds nothing to run.
_dashboard_add_hook() {
  local call="\"\${$1[@]}\""
  eval "$1=($1)"
  [[ ${PROMPT_COMMAND[*]-} != *"$1"* ]] || return 0
  if [[ ${2-} == first ]]; then
    PROMPT_COMMAND=$call${PROMPT_COMMAND:+$'\n'$PROMPT_COMMAND}
  else
    PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}$call
  fi
}

_dashboard_resolved=''
